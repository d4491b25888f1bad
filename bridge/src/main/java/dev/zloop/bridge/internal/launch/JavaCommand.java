package dev.zloop.bridge.internal.launch;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Starts a class in another JVM, with the Java and the class path of this one. */
public final class JavaCommand {
  private JavaCommand() {}

  /** The command's words. {@code options} are for the JVM. */
  public static List<String> of(List<String> options, String mainClass, List<String> arguments) {
    List<String> words = new ArrayList<>();
    words.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    words.add("-XX:+UseSerialGC");
    words.add("-XX:-UsePerfData");
    // A crash in a model's native code leaves no report on the JVM in the user's folder.
    words.add("-XX:+SuppressFatalErrorMessage");
    // Java 24 and later warn of an FMU's or a serial port's native code without this.
    words.add("--enable-native-access=ALL-UNNAMED");
    words.add("-Djava.io.tmpdir=" + System.getProperty("java.io.tmpdir"));
    words.addAll(options);
    words.addAll(List.of("-cp", System.getProperty("java.class.path"), mainClass));
    words.addAll(arguments);
    return words;
  }
}
