package dev.zloop.bridge.internal.serial;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(60)
@EnabledOnOs(OS.LINUX)
class PluggedLineTest implements PluggedLine.Listener {
  private static final LineSettings FASTER = LineSettings.plain(57_600);

  private final List<SerialLine> opened = new ArrayList<>();
  private PluggedLine line;
  private boolean away;

  @Override
  public void lost(String cause) {
    away = true;
  }

  @Override
  public void restored() {
    away = false;
  }

  private SerialLine openWhileTheRateChanges(Path device, LineSettings settings) {
    SerialLine port = SerialLine.open(device.toString(), settings);
    opened.add(port);
    try {
      if (away) {
        line.configure(FASTER);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return port;
  }

  @Test
  void aRateThatIsSetDuringAReconnectionHolds(@TempDir Path folder) throws IOException {
    Path device = folder.resolve("port");
    PseudoTerminal terminal = PseudoTerminal.open(device);
    line =
        new PluggedLine(
            "port",
            settings -> openWhileTheRateChanges(device, settings),
            LineSettings.plain(9600),
            OnUnplug.RECONNECT,
            this);
    terminal.close();
    while (!away) {
      line.poll(new byte[1]);
    }
    terminal = PseudoTerminal.open(device);
    try {
      while (away) {
        line.poll(new byte[1]);
      }
      assertThat(opened).extracting(SerialLine::settings).endsWith(FASTER);
    } finally {
      line.close();
      terminal.close();
    }
  }
}
