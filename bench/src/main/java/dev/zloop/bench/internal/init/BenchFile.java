package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.core.EcuNode;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The bench file for some firmware, which has been run as it stands.
 *
 * @param console the UART that sends text, if there is one
 * @param notes what the user should read now
 * @param passes false if the firmware fails however little is expected of it
 */
record BenchFile(
    String text,
    Optional<String> console,
    boolean hasSourceLines,
    List<String> notes,
    boolean passes) {

  /** The keys that say how firmware is started, in the order in which the file has them. */
  static final List<Key> KEYS =
      List.of(
          Config.FIRMWARE,
          EcuNode.PART,
          EcuNode.CRYSTAL,
          EcuNode.START,
          EcuNode.RESET_VECTOR,
          EcuNode.DEFINE,
          EcuNode.SOURCES,
          EcuNode.SPECIAL_MODE,
          Limits.FOR,
          Limits.UNTIL);

  /** Makes the text of the file {@code name} in {@code folder}, and writes nothing. */
  static BenchFile of(Config flags, Folder folder, String name, Cancellation cancellation) {
    var setup = new Setup(flags, cancellation);
    Function<Trial, BenchFile> writer =
        trial -> new Draft(setup, folder, name, trial).prove(cancellation);
    return Trial.run(
            setup.config(),
            cancellation,
            trial ->
                trial.lacksCrystal()
                    ? Optional.<BenchFile>empty()
                    : Optional.of(writer.apply(trial)))
        .orElseGet(
            () -> {
              setup.findCrystal();
              return Trial.run(setup.config(), cancellation, writer);
            });
  }
}
