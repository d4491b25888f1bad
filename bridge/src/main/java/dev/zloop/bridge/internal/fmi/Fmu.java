package dev.zloop.bridge.internal.fmi;

import com.sun.jna.Function;
import com.sun.jna.Library;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.internal.OperatingSystem;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An unpacked and loaded FMU, which makes a plant for each conversation. */
public final class Fmu implements PlantFactory, AutoCloseable {
  /** RTLD_LAZY without JNA's usual RTLD_GLOBAL, as all FMUs export the same names. */
  private static final int LAZY_BINDING = 1;

  private final ModelDescription description;
  private final TemporaryFolder folder;
  private final NativeLibrary library;
  private final Consumer<String> notes;
  private volatile boolean abandoned;
  private int plants;

  /** Whether a name on the command line stands for an FMU. */
  public static boolean isNamedBy(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".fmu");
  }

  /** Refuses a file that cannot be served, without unpacking it or running any of its code. */
  public static void check(Path file) {
    try (var archive = new Archive(file)) {
      Binaries.find(archive, new ModelDescription(archive));
    }
  }

  /**
   * Unpacks and loads an FMU.
   *
   * @param temporary where to make the folder that it is unpacked in
   * @param notes takes the messages that no reply carries, on any thread
   */
  public Fmu(Path file, Path temporary, Consumer<String> notes) {
    this.notes = notes;
    try (var archive = new Archive(file)) {
      description = new ModelDescription(archive);
      String binary = Binaries.find(archive, description);
      folder = new TemporaryFolder(temporary);
      try {
        archive.unpack(folder.path());
        library = load(archive, binary);
      } catch (RuntimeException e) {
        folder.close();
        throw e;
      }
    }
  }

  /**
   * A JVM adopts the user's locale, in which strtod may read 2.75 as 2. The character set stays, as
   * it decides the names of files.
   */
  private static void useTheCLocale() {
    OperatingSystem system = OperatingSystem.current();
    Function setLocale =
        NativeLibrary.getInstance(Platform.C_LIBRARY_NAME).getFunction("setlocale");
    String characters =
        setLocale.invokeString(
            new @Nullable Object[] {system.characterLocaleCategory(), null}, false);
    setLocale.invokePointer(new Object[] {system.allLocaleCategories(), "C"});
    setLocale.invokePointer(new Object[] {system.characterLocaleCategory(), characters});
  }

  private NativeLibrary load(Archive archive, String binary) {
    useTheCLocale();
    try {
      return NativeLibrary.getInstance(
          folder.path().resolve(binary).toString(),
          Platform.isWindows() ? Map.of() : Map.of(Library.OPTION_OPEN_FLAGS, LAZY_BINDING));
    } catch (UnsatisfiedLinkError e) {
      // JNA's first line repeats the name, and its second is the system's reason.
      String message = String.valueOf(e.getMessage());
      String reason = message.lines().skip(1).findFirst().orElse(message);
      throw archive.error(
          binary
              + " cannot be loaded: "
              + reason
              + (reason.matches(".*undefined symbol: _?Py.*")
                  ? "; it needs Python in its process, so start zloop with LD_PRELOAD naming libpython"
                  : ""));
    }
  }

  @Override
  public String type() {
    return description.identifier();
  }

  @Override
  public synchronized Plant create(PlantContext context) {
    if (plants > 0 && description.allowsOneInstance()) {
      throw new BridgeException("this FMU allows one instance in a process, and that is in use");
    }
    var plant = new FmuPlant(this, context);
    plants++;
    return plant;
  }

  synchronized void plantClosed() {
    plants--;
  }

  ModelDescription description() {
    return description;
  }

  Consumer<String> notes() {
    return notes;
  }

  Path resources() {
    return folder.path().resolve("resources");
  }

  String prefix() {
    return "fmi" + description.version();
  }

  Function function(String name) {
    if (abandoned) {
      throw new BridgeException("the FMU has had a fatal error, so its host must be started again");
    }
    try {
      return library.getFunction(prefix() + name);
    } catch (UnsatisfiedLinkError e) {
      throw new BridgeException("the FMU's binary has no function " + prefix() + name, e);
    }
  }

  /** After a fatal status, no function may be called for any instance. */
  void abandon() {
    abandoned = true;
  }

  boolean isAbandoned() {
    return abandoned;
  }

  /** The library stays loaded, since a thread may be stuck in it. */
  @Override
  public void close() {
    folder.close();
  }
}
