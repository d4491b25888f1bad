package dev.zloop.bridge.internal.fmi;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.internal.OperatingSystem;
import dev.zloop.bus.internal.text.InputFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A private folder that goes when it is closed, or when this process ends in any way. */
final class TemporaryFolder implements AutoCloseable {

  private final Path path;
  private final Thread exitHook = new Thread(this::remove, "zloop-fmu-exit");
  private @Nullable Process sweeper;

  TemporaryFolder(Path parent) {
    try {
      path = Files.createTempDirectory(parent, "zloop-fmu-").toAbsolutePath().normalize();
    } catch (IOException e) {
      throw new BridgeException(
          "cannot make a folder in " + parent + ": " + InputFile.reason(e), e);
    }
    Runtime.getRuntime().addShutdownHook(exitHook);
    // No Java runs after a crash in native code or a SIGKILL, nor once Windows has let go of a DLL.
    var remover =
        new ProcessBuilder(OperatingSystem.current().folderRemover())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .redirectError(ProcessBuilder.Redirect.DISCARD);
    remover.environment().put("ZLOOP_FOLDER", path.toString());
    try {
      sweeper = remover.start();
    } catch (IOException noShell) {
      // The exit hook is left, which serves every orderly end.
    }
  }

  Path path() {
    return path;
  }

  private synchronized void remove() {
    try (Stream<Path> all = Files.walk(path)) {
      all.sorted(Comparator.reverseOrder()).forEach(each -> each.toFile().delete());
    } catch (IOException | UncheckedIOException e) {
      // It has gone already, or the sweeper will try again.
    }
    if (sweeper != null) {
      try {
        sweeper.getOutputStream().close();
      } catch (IOException e) {
        // The sweeper has ended.
      }
    }
  }

  @Override
  public void close() {
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(exitHook);
    } catch (IllegalStateException exiting) {
      // The hook is running, and will find nothing to do.
    }
  }
}
