package dev.zloop.bridge.internal.grpc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.Countdown;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.launch.SampleHost;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantFactory;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.ModelGrpc;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Step;
import io.grpc.StatusException;
import io.grpc.netty.NettyChannelBuilder;
import io.netty.channel.EventLoopGroup;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class GrpcServerTest {
  private static final Duration PATIENT = Duration.ofSeconds(30);
  private static final Token TOKEN = new Token("sesame\r\n");
  private static final Catalog CATALOG = Catalog.of(SampleHost.IDLE);
  private static final ServerOptions PLAIN = ServerOptions.plain(Address.ANY_LOOPBACK_PORT);

  @TempDir Path directory;

  private static Request hello(int version) {
    return Request.newBuilder()
        .setHello(Hello.newBuilder().setVersion(version).setName("M"))
        .build();
  }

  private static Reply ask(Address address, ClientOptions options, Request request) {
    try (Transport transport = GrpcTransport.to(address, options, () -> false)) {
      return transport.exchange(request);
    }
  }

  @Test
  void addressesAreRead() {
    assertThat(Address.parse("50051")).isEqualTo(new Address("127.0.0.1", 50051));
    assertThat(Address.parse(":1")).isEqualTo(new Address("127.0.0.1", 1));
    assertThat(Address.parse("[::1]:80")).isEqualTo(new Address("::1", 80)).hasToString("[::1]:80");
    for (String text : List.of("", "host", "host:65536", "::1:80", "http://host:80")) {
      assertThatThrownBy(() -> Address.parse(text)).isInstanceOf(InputException.class);
    }
  }

  // Only the options are asked, so nothing is bound or connected.
  @Test
  void beyondLoopbackNeedsTlsAndATokenOrConsent() {
    var all = new Address("0.0.0.0", 0);
    for (ServerOptions options :
        List.of(
            ServerOptions.plain(all),
            new ServerOptions(all, null, null, TOKEN, false),
            new ServerOptions(all, directory, directory, null, false))) {
      assertThatThrownBy(options::permittedAddress)
          .hasMessageContaining("needs both TLS and a token");
    }
    assertThat(new ServerOptions(all, directory, directory, TOKEN, false).permittedAddress())
        .isEqualTo(all.resolve());
    assertThat(new ServerOptions(all, null, null, null, true).permittedAddress())
        .isEqualTo(all.resolve());
    assertThatThrownBy(() -> new ClientOptions(PATIENT, false, null, TOKEN).permitted(all))
        .hasMessageContaining("only with TLS");
  }

  @Test
  void tlsAndTheTokenAreBothChecked() throws Exception {
    Path certificate = directory.resolve("certificate.pem");
    Path key = directory.resolve("key.pem");
    makeCertificate(certificate, key);
    try (var server =
        GrpcServer.host(
            new ServerOptions(Address.ANY_LOOPBACK_PORT, certificate, key, TOKEN, false),
            CATALOG)) {
      Function<ClientOptions, Reply> greet = options -> ask(server.address(), options, hello(1));
      assertThat(
              greet
                  .apply(new ClientOptions(PATIENT, true, certificate, new Token("sesame")))
                  .hasDescription())
          .isTrue();
      assertThatThrownBy(
              () -> greet.apply(new ClientOptions(PATIENT, true, certificate, new Token("barley"))))
          .hasMessageEndingWith("refused the token");
      assertThatThrownBy(() -> greet.apply(new ClientOptions(PATIENT, true, certificate, null)))
          .hasMessageEndingWith("wants a token");
      assertThatThrownBy(() -> greet.apply(new ClientOptions(PATIENT, true, null, TOKEN)))
          .hasMessageContaining("with TLS");
      assertThatThrownBy(() -> greet.apply(new ClientOptions(PATIENT, false, null, TOKEN)))
          .hasMessageContaining("without TLS");
      assertThatThrownBy(() -> greet.apply(new ClientOptions(PATIENT, true, key, TOKEN)))
          .isInstanceOf(InputException.class)
          .hasMessageContaining("key.pem");
    }
    assertThatThrownBy(
            () ->
                GrpcServer.host(
                    new ServerOptions(Address.ANY_LOOPBACK_PORT, key, certificate, TOKEN, false),
                    CATALOG))
        .isInstanceOf(InputException.class);
  }

  private void makeCertificate(Path certificate, Path key) throws Exception {
    Path store = directory.resolve("store.p12");
    String password = "temporary";
    Process keytool =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "keytool").toString(),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-alias",
                "test",
                "-dname",
                "CN=test",
                "-ext",
                "san=ip:127.0.0.1",
                "-keystore",
                store.toString(),
                "-storepass",
                password)
            .start();
    assertThat(keytool.waitFor()).isZero();
    var keys = KeyStore.getInstance(store.toFile(), password.toCharArray());
    writePem(certificate, "CERTIFICATE", keys.getCertificate("test").getEncoded());
    writePem(key, "PRIVATE KEY", keys.getKey("test", password.toCharArray()).getEncoded());
  }

  private static void writePem(Path file, String label, byte[] bytes) throws IOException {
    Files.writeString(
        file,
        "-----BEGIN "
            + label
            + "-----\n"
            + Base64.getMimeEncoder().encodeToString(bytes)
            + "\n-----END "
            + label
            + "-----\n");
  }

  @Test
  void theConnectionAfter256IsToldOfTheLimit() throws IOException {
    List<Socket> others = new ArrayList<>();
    try (var server = GrpcServer.host(PLAIN, CATALOG)) {
      while (others.size() < 256) {
        var other = new Socket("127.0.0.1", server.address().port());
        others.add(other);
        assertThat(other.getInputStream().read()).as("the server's first byte").isNotNegative();
      }
      assertThatThrownBy(() -> ask(server.address(), ClientOptions.plain(PATIENT), hello(1)))
          .hasMessageContaining("256 connections");
      for (Socket other : others) {
        other.close();
      }
    }
  }

  @Test
  void theStreamAfter256IsToldOfTheLimitUntilOneEnds() throws Exception {
    try (var server = GrpcServer.host(PLAIN, CATALOG)) {
      var channel =
          NettyChannelBuilder.forAddress(server.address().resolve()).usePlaintext().build();
      try {
        var stub = ModelGrpc.newBlockingV2Stub(channel);
        var calls = Stream.generate(stub::converse).limit(256).toList();
        for (var call : calls) {
          call.write(hello(1));
          assertThat(call.read().hasDescription()).isTrue();
        }
        ClientOptions options = ClientOptions.plain(PATIENT);
        assertThatThrownBy(() -> ask(server.address(), options, hello(1)))
            .hasMessageContaining("already serves 256 models");
        calls.get(0).halfClose();
        assertThat(calls.get(0).read()).isNull();
        assertThat(ask(server.address(), options, hello(1)).hasDescription()).isTrue();
      } finally {
        channel.shutdownNow();
      }
    }
  }

  @Test
  void anotherVersionAnUnknownRequestAndAHugeOneFailAtOnce() {
    ClientOptions options = ClientOptions.plain(PATIENT);
    try (var server = GrpcServer.host(PLAIN, CATALOG);
        Transport transport = GrpcTransport.to(server.address(), options, () -> false)) {
      assertThat(ask(server.address(), options, hello(2)).getFailure().getMessage())
          .contains("version 2, not version 1");
      Request huge =
          Request.newBuilder().setHello(Hello.newBuilder().setName("x".repeat(1 << 20))).build();
      assertThatThrownBy(() -> ask(server.address(), options, huge))
          .hasMessageContaining("too large");
      transport.exchange(hello(1));
      assertThat(transport.exchange(Request.getDefaultInstance()).getFailure().getMessage())
          .isEqualTo("unknown request");
    }
  }

  @Test
  void aServerRefusesAHugeRequestAndGoesOnServing() throws Exception {
    try (var server = GrpcServer.host(PLAIN, CATALOG)) {
      var channel =
          NettyChannelBuilder.forAddress(server.address().resolve()).usePlaintext().build();
      try {
        var call = ModelGrpc.newBlockingV2Stub(channel).converse();
        Hello.Builder huge = hello(1).getHello().toBuilder().setName("x".repeat(1 << 20));
        assertThatThrownBy(
                () -> {
                  call.write(Request.newBuilder().setHello(huge).build());
                  call.read();
                })
            .isInstanceOf(StatusException.class);
      } finally {
        channel.shutdownNow();
      }
      assertThat(ask(server.address(), ClientOptions.plain(PATIENT), hello(1)).hasDescription())
          .isTrue();
    }
  }

  @Test
  void anAbsentPeerFailsAfterTheTimeout() throws IOException {
    try (var reserved = new Socket()) {
      reserved.bind(Address.ANY_LOOPBACK_PORT.resolve());
      var address = new Address("127.0.0.1", reserved.getLocalPort());
      assertThatThrownBy(() -> ask(address, ClientOptions.plain(Duration.ofSeconds(1)), hello(1)))
          .hasMessage("nothing listens at " + address + "; tried for 1000 ms");
    }
  }

  @Test
  void aTakenPortIsNamed() {
    try (var server = GrpcServer.host(PLAIN, CATALOG)) {
      assertThatThrownBy(() -> GrpcServer.host(ServerOptions.plain(server.address()), CATALOG))
          .isInstanceOf(BridgeException.class)
          .hasMessageStartingWith("cannot listen on " + server.address());
    }
  }

  @Test
  void aDroppedStreamClosesItsPlantAndEndsItsThread() throws InterruptedException {
    BlockingQueue<Thread> closers = new LinkedBlockingQueue<>();
    PlantFactory factory =
        new SampleHost(
            context ->
                new Plant() {
                  @Override
                  public long step(long start, long end) {
                    return end;
                  }

                  @Override
                  public void close() {
                    closers.add(Thread.currentThread());
                  }
                });
    try (var server = GrpcServer.host(PLAIN, Catalog.of(factory))) {
      // The end of the stream races with that of the connection.
      for (int attempt = 0; attempt < 40; attempt++) {
        ask(server.address(), ClientOptions.plain(PATIENT), hello(1));
        Thread thread = closers.take();
        thread.join(PATIENT.toMillis());
        assertThat(thread.isAlive()).isFalse();
      }
      assertThat(closers).isEmpty();
    }
  }

  @Test
  void aCallerThatDoesNotReadIsHeldBackAndLosesNothing() throws Exception {
    int steps = 400;
    var served = new Semaphore(0);
    PlantFactory talker =
        new SampleHost(
            context ->
                (start, end) -> {
                  context.warn("x".repeat(100_000));
                  served.release();
                  return end;
                });
    try (var server = GrpcServer.host(PLAIN, Catalog.of(talker))) {
      var channel =
          NettyChannelBuilder.forAddress(server.address().resolve()).usePlaintext().build();
      try {
        var call = ModelGrpc.newBlockingV2Stub(channel).converse();
        call.write(hello(1));
        for (int step = 0; step < steps; step++) {
          call.write(Request.newBuilder().setStep(Step.newBuilder().setEnd(step + 1)).build());
        }
        served.acquire();
        assertThat(served.tryAcquire(steps - 1, 1, TimeUnit.SECONDS)).isFalse();
        for (int time = 0; time <= steps; time++) {
          assertThat(call.read().getTime()).isEqualTo(time);
        }
      } finally {
        channel.shutdownNow();
      }
    }
  }

  @Test
  void timeThatZloopsOwnThreadIsBusyIsNotThePeers() {
    Duration timeout = Duration.ofSeconds(2);
    EventLoopGroup loop = Library.eventLoop();
    try (var server = GrpcServer.host(PLAIN, CATALOG);
        var transport =
            new GrpcTransport(
                server.address(),
                ClientOptions.plain(timeout),
                timeout,
                Countdown::new,
                () -> false,
                loop)) {
      ask(server.address(), ClientOptions.plain(PATIENT), hello(1));
      loop.submit(
          () -> new CountDownLatch(1).await(timeout.toMillis() + 300, TimeUnit.MILLISECONDS));
      assertThat(transport.exchange(hello(1)).hasDescription()).isTrue();
    }
  }
}
