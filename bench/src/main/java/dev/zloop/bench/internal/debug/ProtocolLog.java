package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.Terminal;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/** While it is open, each complaint of lsp4j about a client is one line, with no stack trace. */
final class ProtocolLog extends Handler {
  private final Logger logger = Logger.getLogger("org.eclipse.lsp4j");
  private final Terminal terminal;

  ProtocolLog(Terminal terminal) {
    this.terminal = terminal;
    logger.setUseParentHandlers(false);
    logger.addHandler(this);
  }

  @Override
  public void publish(LogRecord record) {
    terminal.log(
        "bad message from the editor: "
            + String.valueOf(record.getMessage()).lines().findFirst().orElse(""));
  }

  @Override
  public void flush() {}

  @Override
  public void close() {
    logger.removeHandler(this);
  }
}
