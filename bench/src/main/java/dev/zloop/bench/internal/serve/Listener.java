package dev.zloop.bench.internal.serve;

import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.wiring.Peers;
import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.grpc.Token;
import dev.zloop.bridge.internal.launch.Launched;
import dev.zloop.bus.internal.text.InputFile;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where a server is to listen, as the user typed it. Values are null where not given.
 *
 * @param tokenFile holds the token; without it, the environment may
 */
public record Listener(
    @Nullable String address,
    @Nullable Path certificate,
    @Nullable Path key,
    @Nullable Path tokenFile,
    boolean insecure) {
  ServerOptions options() {
    String typed = address;
    Address place =
        typed == null
            ? Launched.address()
            : Value.from("--listen " + typed, () -> Address.parse(typed));
    return new ServerOptions(place, certificate, key, token(), insecure);
  }

  /** The files that no output may replace. */
  List<Path> files() {
    return Stream.of(certificate, key, tokenFile).filter(Objects::nonNull).toList();
  }

  private @Nullable Token token() {
    String text =
        tokenFile == null ? System.getenv(Peers.TOKEN_VARIABLE) : InputFile.text(tokenFile, 1);
    String origin = tokenFile == null ? Peers.TOKEN_VARIABLE : tokenFile.toString();
    return text == null ? null : Value.from(origin, () -> new Token(text));
  }

  /** Announces the server, and blocks until it closes or the program that launched it has gone. */
  static void announceAndWait(GrpcServer server, Terminal terminal) {
    Launched.serve(server, new PrintStream(terminal.console().out(), true, StandardCharsets.UTF_8));
  }
}
