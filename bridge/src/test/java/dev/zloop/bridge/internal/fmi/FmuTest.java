package dev.zloop.bridge.internal.fmi;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.grpc.ClientOptions;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.grpc.GrpcTransport;
import dev.zloop.bridge.internal.grpc.ServerOptions;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.host.Session;
import dev.zloop.bridge.internal.launch.JavaCommand;
import dev.zloop.bridge.internal.launch.Launch;
import dev.zloop.bridge.internal.remote.RemoteModel;
import dev.zloop.bridge.internal.remote.RemoteOptions;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.Request;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FmuTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  @TempDir static Path builds;
  @TempDir Path folder;

  private final List<String> warnings = new ArrayList<>();
  private final Board board = new Board(false, warning -> warnings.add(warning.message()));
  private final Map<String, String> settings = new HashMap<>();

  @BeforeEach
  void requireCompiler() throws Exception {
    Tank.requireCompiler();
  }

  private RemoteModel connect(Transport transport) {
    settings.put("journal", folder.resolve("journal").toString());
    return board.add(
        "M",
        0,
        settings,
        slot -> RemoteModel.connect(slot, transport, RemoteOptions.DEFAULT.withTimeout(TIMEOUT)));
  }

  private void run(int version, Runnable script) throws Exception {
    run(version, Tank.description(version), script);
  }

  private void run(int version, String description, Runnable script) throws Exception {
    boolean unicode = "UTF-8".equals(System.getProperty("sun.jnu.encoding"));
    Path temporary =
        Files.createDirectories(folder.resolve(unicode ? "zwölf 100%" : "twelve 100%"));
    try (var fmu = new Fmu(Tank.build(builds, version, description), temporary, warnings::add);
        GrpcServer server =
            GrpcServer.host(ServerOptions.plain(Address.ANY_LOOPBACK_PORT), Catalog.of(fmu));
        Transport transport =
            GrpcTransport.to(server.address(), ClientOptions.plain(TIMEOUT), () -> false)) {
      RemoteModel model = connect(transport);
      script.run();
      model.finish();
    } finally {
      assertThat(temporary).isEmptyDirectory();
    }
  }

  private void advanceTo(long millis) {
    board.scheduler().advanceTo(Time.millis(millis));
  }

  private <T> T output(String name, PortType<T> type) {
    return board.output("M." + name).as(type).get();
  }

  private double level() {
    return output("level", PortType.number("l"));
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void portsAndSettingsReachTheModelInAnAllowedOrder(int version) throws Exception {
    settings.putAll(Map.of("gain", "0.5", "level", "10", "mode", "triple", "count", "4"));
    run(
        version,
        () -> {
          advanceTo(0);
          assertThat(output("stored", PortType.number(""))).isEqualTo(42);
          assertThat(output("twice", PortType.INTEGER)).isEqualTo(24);
          assertThat(output("valve.shut", PortType.LEVEL)).isTrue();
          advanceTo(900);
          assertThat(level()).isEqualTo(10 + 0.5 * 2 * 0.75);
          board.input("M.flow").as(PortType.number("l/s")).set(8.0);
          board.input("M.count").as(PortType.INTEGER).set(-7);
          board.input("M.valve.open").as(PortType.LEVEL).set(true);
          advanceTo(2000);
          assertThat(level()).isEqualTo(10 + 0.5 * 2 + 0.5 * 8);
          assertThat(output("twice", PortType.INTEGER)).isEqualTo(-42);
          assertThat(output("valve.shut", PortType.LEVEL)).isFalse();
        });
    assertThat(warnings).isEmpty();
    assertThat(folder.resolve("journal")).hasContent("terminated\nfreed");
  }

  @ParameterizedTest
  @CsvSource({"brim, 0.75", "drainAt, 0.375"})
  void anEventInMidStepShowsAtItsOwnTime(String name, String value) throws Exception {
    settings.put(name, value);
    run(
        3,
        () -> {
          advanceTo(374);
          assertThat(level()).isEqualTo(0.5);
          advanceTo(375);
          assertThat(level()).isZero();
          advanceTo(500);
          assertThat(level()).isEqualTo(0.25);
        });
  }

  @Test
  void aTimeEventSplitsTheStepOfAnFmuThatNeverReturnsEarly() throws Exception {
    settings.put("drainAt", "0.375");
    run(
        3,
        Tank.description(3).replace("DoStep=\"true\"", "DoStep=\"false\""),
        () -> advanceTo(500));
    assertThat(level()).isEqualTo(0.25);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aFixedStepIsNeverCutShort(int version) throws Exception {
    run(
        version,
        Tank.description(version).replace("StepSize=\"true\"", "StepSize=\"false\""),
        () -> advanceTo(600));
    assertThat(level()).isEqualTo(1);
    assertThat(warnings).singleElement().asString().contains("cannot vary its step");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aWarningIsShownOnce(int version) throws Exception {
    settings.put("fault", "1");
    run(version, () -> advanceTo(1000));
    assertThat(warnings)
        .singleElement()
        .asString()
        .contains("Warning: level is 99.5% full after 3 tries");
  }

  @ParameterizedTest
  @CsvSource({
    "2, 2, fmi2DoStep returned fmi2Discard: level is 99.5% full, terminated freed",
    "3, 2, fmi3DoStep returned fmi3Discard: level is 99.5% full, terminated freed",
    "2, 3, fmi2Error: level is, freed",
    "3, 3, fmi3Error: level is, freed",
    "2, 4, fmi2Fatal: level is, ''",
    "3, 4, fmi3Fatal: level is, ''",
    "2, 7, ended the simulation at 250, terminated freed",
    "3, 7, ended the simulation at 250, terminated freed",
    "2, 8, M.level the number NaN, terminated freed"
  })
  void aFailureIsFollowedOnlyByTheCallsThatItAllows(
      int version, String fault, String message, String calls) throws Exception {
    settings.put("fault", fault);
    Path journal = Files.createFile(folder.resolve("journal"));
    // Reading the output makes it one that the bench uses.
    Runnable script =
        () -> {
          level();
          advanceTo(1000);
        };
    assertThatThrownBy(() -> run(version, script))
        .isInstanceOf(BridgeException.class)
        .hasMessageContaining(message);
    assertThat(String.join(" ", Files.readAllLines(journal))).isEqualTo(calls);
  }

  @ParameterizedTest
  @CsvSource({
    "gian, 1, \"gain\"",
    "gain, -1, at least 0",
    "gain, 1e39, range of Float32",
    "count, 32768, range of Int16",
    "count, 1.5, whole number",
    "mode, 2, one of",
    "twice, 1, cannot be set"
  })
  void aWrongSettingIsBadInput(String name, String value, String message) {
    settings.put(name, value);
    assertThatThrownBy(() -> run(3, () -> {}))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aTimeEventThatTheFmuFallsShortOfIsTakenAtTheEndOfTheStep() throws Exception {
    settings.putAll(Map.of("drainAt", "0.375", "fault", "9"));
    run(3, () -> advanceTo(750));
    assertThat(level()).isEqualTo(2 * 0.25);
    assertThat(warnings).singleElement().asString().contains("did not take a time event");
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void aSavedStateComesBackWithItsInputsAndIsFreed(int version) throws Exception {
    run(
        version,
        () -> {
          advanceTo(600);
          Snapshot slow = Snapshot.of(board);
          board.input("M.flow").as(PortType.number("l/s")).set(8.0);
          advanceTo(1100);
          Snapshot fast = Snapshot.of(board);
          for (int round = 0; round < 70; round++) {
            slow.restore();
            advanceTo(1500);
            assertThat(level()).isEqualTo(2 * 1.5);
            fast.restore();
            Snapshot.of(board);
            advanceTo(1500);
            assertThat(level()).isEqualTo(2 * 0.75 + 8 * 0.75);
          }
        });
    assertThat(folder.resolve("journal")).hasContent("terminated\nfreed");
  }

  @Test
  void aTimeEventComesAgainAfterARestore() throws Exception {
    settings.put("drainAt", "0.625");
    run(
        3,
        () -> {
          advanceTo(100);
          Snapshot before = Snapshot.of(board);
          advanceTo(1000);
          before.restore();
          advanceTo(750);
          assertThat(level()).isEqualTo(2 * 0.125);
        });
  }

  @Test
  void anFmuThatCannotGetAndSetItsStateIsRefusedByName() throws Exception {
    run(
        2,
        Tank.description(2).replace("FMUstate=\"true\"", "FMUstate=\"false\""),
        () ->
            assertThatThrownBy(() -> Snapshot.of(board))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("model M"));
  }

  @Test
  void roundingNeverLeavesAStepShort() {
    assertThat(0.05 + (0.21 - 0.05)).isLessThan(0.21);
    assertThat(0.05 + FmuPlant.sizeToReach(0.05, 0.21)).isBetween(0.21, Math.nextUp(0.21));
  }

  @Test
  void aStructuralParameterIsSetInConfigurationMode() throws Exception {
    settings.putAll(Map.of("cells", "5", "mode", "triple", "count", "4"));
    run(3, () -> advanceTo(250));
    assertThat(output("twice", PortType.INTEGER)).isEqualTo(2 * 4 * 3 * 5);
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void onlyTheCategoriesThatExplainAStatusAreLogged(int version) throws Exception {
    String categories =
        """
        <LogCategories>
          <Category name="logEvents"/><Category name="logStatusWarning"/><Category name="logStatusError"/>
        </LogCategories><DefaultExperiment""";
    run(
        version,
        Tank.description(version).replace("<DefaultExperiment", categories),
        () -> advanceTo(250));
    assertThat(warnings).singleElement().asString().contains("the valve sticks");
  }

  @Test
  void aSingleInstanceIsFreeAgainWhenItsRunEnds() throws Exception {
    String description =
        Tank.description(2)
            .replace("<CoSimulation", "<CoSimulation canBeInstantiatedOnlyOncePerProcess=\"true\"");
    Request hello =
        Request.newBuilder().setHello(Hello.newBuilder().setVersion(1).setName("M")).build();
    try (var fmu = new Fmu(Tank.build(builds, 2, description), folder, warnings::add);
        var second = new Session(Catalog.of(fmu), reply -> hello);
        var third = new Session(Catalog.of(fmu), reply -> hello)) {
      try (var first = new Session(Catalog.of(fmu), reply -> hello)) {
        assertThat(first.answer(hello).hasDescription()).isTrue();
        assertThat(second.answer(hello).getFailure().getMessage()).contains("allows one instance");
      }
      assertThat(third.answer(hello).hasDescription()).isTrue();
    }
  }

  @Test
  void aHugeArrayIsLeftOutWithAWarning() throws Exception {
    String array =
        "<Float64 name=\"a\" valueReference=\"99\" causality=\"output\"><Dimension start=\"20000\"/></Float64>";
    run(
        3,
        Tank.description(3).replace("<ModelVariables>", "<ModelVariables>" + array),
        () -> advanceTo(250));
    assertThat(warnings).singleElement().asString().contains("\"a\" is of type Float64 with over");
  }

  @ParameterizedTest
  @ValueSource(strings = {"5", "6"})
  void aCrashOrAHangIsAFailedBridgeAndLeavesNoFolder(String fault) throws Exception {
    settings.put("fault", fault);
    Path temporary = Files.createDirectory(folder.resolve("unpacked"));
    List<String> command =
        JavaCommand.of(
            List.of("-XX:TieredStopAtLevel=1"),
            Tank.class.getName(),
            List.of(Tank.build(builds, 2, Tank.description(2)).toString(), temporary.toString()));
    var giveUp = new AtomicBoolean();
    try (Transport transport =
        new Launch(command, folder, Map.of(), TIMEOUT)
            .start("M", ClientOptions.plain(TIMEOUT), giveUp::get, line -> {})) {
      connect(transport);
      advanceTo(0);
      assertThat(temporary).isNotEmptyDirectory();
      if (fault.equals("6")) {
        CompletableFuture.delayedExecutor(500, TimeUnit.MILLISECONDS)
            .execute(() -> giveUp.set(true));
      }
      assertThatThrownBy(() -> advanceTo(1000)).isInstanceOf(BridgeException.class);
    }
    for (int tries = 0;
        tries < 500 && Objects.requireNonNull(temporary.toFile().list()).length > 0;
        tries++) {
      Thread.sleep(20);
    }
    assertThat(temporary).isEmptyDirectory();
  }
}
