package dev.zloop.cli.internal;

import static dev.zloop.cli.internal.Command.write;
import static dev.zloop.cli.internal.Command.zloop;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class TlsTest {
  @TempDir static Path folder;

  private static Path certificate;
  private static Path key;

  @BeforeAll
  static void makeFiles() throws IOException, InterruptedException, GeneralSecurityException {
    String password = "temporary";
    Path store = folder.resolve("store.p12");
    String keytool = Path.of(System.getProperty("java.home"), "bin", "keytool").toString();
    var command = new ProcessBuilder(keytool, "-genkeypair", "-keystore", store.toString());
    command.command().addAll(List.of("-storepass", password, "-keyalg", "EC", "-alias", "host"));
    command.command().addAll(List.of("-dname", "CN=host", "-ext", "san=ip:127.0.0.1"));
    assertThat(command.start().waitFor()).isZero();
    var keys = KeyStore.getInstance(store.toFile(), password.toCharArray());
    certificate = pem("host.pem", "CERTIFICATE", keys.getCertificate("host").getEncoded());
    key = pem("host.key", "PRIVATE KEY", keys.getKey("host", password.toCharArray()).getEncoded());
    write(folder.resolve("right"), "secret\n");
    write(folder.resolve("wrong"), "guess\n");
    write(
        folder.resolve("app.s"),
        "reset: mov.b #1, TIM0TIOS\nmov.w #1234, TIM0TC0\nmov.w TIM0TC0, 0x1000\nbra *\n");
  }

  private static Path pem(String name, String label, byte[] bytes) {
    return write(
        folder.resolve(name),
        "-----BEGIN %s-----\n%s\n-----END %1$s-----\n"
            .formatted(label, Base64.getMimeEncoder().encodeToString(bytes)));
  }

  @Test
  void hostAdmitsOnlyAClientThatTrustsItAndHasTheToken() {
    Path token = folder.resolve("right");
    try (var host =
        new Server(
            "host", "tim", "--tls-cert", certificate, "--tls-key", key, "--token-file", token)) {
      Command admitted = run(host, "tls: host.pem, token-file: right");

      assertThat(admitted.status()).as(admitted.err()).isZero();
      assertFails(run(host, "tls: host.pem, token-file: wrong"), "refused the token");
      assertFails(run(host, "tls: true, token-file: right"), "with TLS");
      assertFails(run(host, "token-file: right"), "without TLS");
    }
  }

  @Test
  void noOutputReplacesTheKey() throws IOException {
    String before = Files.readString(key);
    Path firmware = folder.resolve("app.s");

    Command serve =
        zloop("serve", firmware, "--tls-cert", certificate, "--tls-key", key, "--report", key);

    assertThat(serve.status()).isEqualTo(2);
    assertThat(serve.err()).contains("would overwrite the input");
    assertThat(key).hasContent(before);
  }

  private static Command run(Server host, String credentials) {
    String bench =
        """
        {version: 1, part: zvc64, firmware: app.s, stop: {for: 1ms},
         models: {TIM0: {grpc: "%s", timeout: 60s, %s}},
         expect: [{variable: 0x1000, size: 2, equals: 1234}]}
        """;
    return zloop(
        "run", write(folder.resolve("bench.yaml"), bench.formatted(host.address(), credentials)));
  }

  private static void assertFails(Command run, String message) {
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("model TIM0", message);
  }
}
