package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PeripheralFactory;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Mistakes in a user's jar, none of which may pass for a failure of the firmware. */
class OwnModelsTest {
  @TempDir Path folder;

  /** Its model needs a library that is not on the class path. */
  public static final class Incomplete implements PeripheralFactory {
    @Override
    public String type() {
      return "incomplete";
    }

    @Override
    public Peripheral create(PeripheralContext context) {
      throw new NoClassDefFoundError("com/acme/Library");
    }
  }

  @Test
  void factoryThatCannotBeLoadedIsBadInput() throws IOException {
    Command result = runWithFactory("com.acme.Misspelt");
    assertThat(result.err())
        .contains("com.acme.Misspelt", "META-INF/services")
        .doesNotContain("internal error");
    assertThat(result.status()).isEqualTo(2);
  }

  @Test
  void errorInAModelIsADefect() throws IOException {
    Command result = runWithFactory(Incomplete.class.getName());
    assertThat(result.err()).contains("internal error", "com/acme/Library");
    assertThat(result.status()).isEqualTo(70);
  }

  private Command runWithFactory(String name) throws IOException {
    Path services = Files.createDirectories(folder.resolve("META-INF/services"));
    Command.write(services.resolve(PeripheralFactory.class.getName()), name);
    Command.write(folder.resolve("app.s"), "reset: bra reset");
    Path bench =
        Command.write(
            folder.resolve("bench.yaml"),
            "{version: 1, firmware: app.s, models: {X: {type: incomplete}}, stop: {for: 1ms}}");
    Thread thread = Thread.currentThread();
    ClassLoader usual = thread.getContextClassLoader();
    try (var loader = new URLClassLoader(new URL[] {folder.toUri().toURL()}, usual)) {
      thread.setContextClassLoader(loader);
      return Command.zloop("run", bench);
    } finally {
      thread.setContextClassLoader(usual);
    }
  }
}
