package dev.zloop.cli.internal;

import dev.zloop.bench.internal.serve.Listener;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The arguments that say where a server listens and whom it lets in. */
final class ListenOptions {
  @Option(
      names = "--listen",
      paramLabel = "[HOST:]PORT",
      description = "Default: a free port on 127.0.0.1. The address goes to standard output.")
  @Nullable String address;

  @Option(names = "--tls-cert", paramLabel = "FILE", description = "A PEM certificate chain.")
  @Nullable Path certificate;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its PKCS #8 key, in PEM.")
  @Nullable Path key;

  @Option(
      names = "--token-file",
      paramLabel = "FILE",
      description = "Admit only clients with this token; default: that in ZLOOP_TOKEN, if any.")
  @Nullable Path tokenFile;

  @Option(names = "--insecure", description = "Listen beyond loopback without TLS and a token.")
  boolean insecure;

  Listener listener() {
    return new Listener(address, certificate, key, tokenFile, insecure);
  }
}
