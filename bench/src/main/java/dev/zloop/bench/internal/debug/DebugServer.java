package dev.zloop.bench.internal.debug;

import com.google.gson.Gson;
import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.InputException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.eclipse.lsp4j.jsonrpc.JsonRpcException;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.RemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.debug.DebugLauncher;
import org.eclipse.lsp4j.jsonrpc.json.JsonRpcMethod;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.RequestMessage;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.services.ServiceEndpoints;

/** Serves one client on the standard streams, until it disconnects. */
public final class DebugServer {
  private DebugServer() {}

  /**
   * @param parser makes a configuration of the words that would follow {@code zloop run}
   */
  public static ExitStatus serve(
      Function<List<String>, Config> parser, Terminal terminal, Cancellation cancellation) {
    var streams = terminal.console();
    if (streams.inIsTerminal()) {
      terminal.log(
          "zloop debug waits for an editor that speaks the Debug Adapter Protocol; see docs/guides/debugging.md");
    }
    var mailbox = new Mailbox();
    var adapter = new Adapter(parser, mailbox, cancellation);
    ExecutorService reader =
        Executors.newSingleThreadExecutor(
            task -> {
              var thread = new Thread(task, "debug client");
              // Nothing can release a read of standard input.
              thread.setDaemon(true);
              return thread;
            });
    Launcher<IDebugProtocolClient> launcher =
        new DebugLauncher.Builder<IDebugProtocolClient>()
            .setLocalService(adapter)
            .setRemoteInterface(IDebugProtocolClient.class)
            .setInput(streams.in())
            .setOutput(streams.out())
            .setExecutorService(reader)
            .setExceptionHandler(failure -> explain(failure, terminal))
            .wrapMessages(
                next ->
                    next instanceof RemoteEndpoint
                        ? message -> mailbox.post(() -> next.consume(withArguments(message)))
                        : whileOpen(next, mailbox))
            .create();
    cancellation.onRequest(mailbox::close);
    var complaints = new ProtocolLog(terminal);
    try {
      launcher.startListening();
      reader.execute(mailbox::close);
      reader.shutdown();
      adapter.serve(launcher.getRemoteProxy());
    } finally {
      complaints.close();
    }
    return cancellation.isRequested() ? ExitStatus.INTERRUPTED : ExitStatus.AS_ASKED;
  }

  /** A request with no arguments is then refused for the one that it lacks. */
  private static Message withArguments(Message message) {
    if (message instanceof RequestMessage request && request.getParams() == null) {
      JsonRpcMethod method =
          ServiceEndpoints.getSupportedMethods(IDebugProtocolServer.class).get(request.getMethod());
      if (method != null && method.getParameterTypes().length == 1) {
        request.setParams(new Gson().fromJson("{}", method.getParameterTypes()[0]));
      }
    }
    return message;
  }

  /** A client that has gone away ends the session, and is no failure. */
  private static MessageConsumer whileOpen(MessageConsumer writer, Mailbox mailbox) {
    return message -> {
      try {
        writer.consume(message);
      } catch (JsonRpcException closed) {
        mailbox.close();
      }
    };
  }

  private static ResponseError explain(Throwable failure, Terminal terminal) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof InputException
          || cause instanceof BridgeException
          || cause instanceof InvalidPathException) {
        return new ResponseError(
            ResponseErrorCode.RequestFailed, String.valueOf(cause.getMessage()), null);
      }
      if (cause instanceof UnsupportedOperationException
          || cause instanceof ResponseErrorException) {
        return new ResponseError(
            ResponseErrorCode.MethodNotFound, "zloop does not support this request", null);
      }
    }
    var trace = new StringWriter();
    failure.printStackTrace(new PrintWriter(trace));
    terminal.log("internal error, in zloop or in a model that was added to it:\n" + trace);
    return new ResponseError(ResponseErrorCode.InternalError, "internal error: " + failure, null);
  }
}
