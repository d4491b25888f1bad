package dev.zloop.bench.internal.init;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Limits;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.ecu.internal.image.FirmwareFile;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.PartChoice;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the firmware needs in order to run: the user's flags, and what had to be found out. */
final class Setup {
  private static final String DEFAULT_DURATION = "1s";

  /** Processor Expert's entry point, CodeWarrior's and GNU's. */
  private static final List<String> ENTRY_POINTS = List.of("_EntryPoint", "_Startup", "_start");

  private final Cancellation cancellation;
  private final List<Path> files;
  private final List<FirmwareFile> firmware;
  private final Map<Key, String> reasons = new LinkedHashMap<>();
  private Config config;

  Setup(Config flags, Cancellation cancellation) {
    this.cancellation = cancellation;
    config = flags.withDefault(Limits.FOR, DEFAULT_DURATION);
    files = config.values(Config.FIRMWARE).stream().map(Value::path).toList();
    firmware = files.stream().map(Setup::read).toList();
    if (config.value(EcuNode.START).isEmpty()) {
      findEntryPoint();
    }
    if (config.value(EcuNode.PART).isEmpty()) {
      findPart();
    }
  }

  private static FirmwareFile read(Path file) {
    return FirmwareFile.read(file, opened -> {});
  }

  Config config() {
    return config;
  }

  /** For each key that was not given, a sentence on how its value was found. */
  Map<Key, String> reasons() {
    return reasons;
  }

  private void choose(Key key, String value, String reason) {
    config = config.with(key, value);
    reasons.put(key, reason);
  }

  private void findEntryPoint() {
    List<Image> images =
        firmware.stream().flatMap(file -> file.imageWithoutPart().stream()).toList();
    boolean hasResetVector =
        images.stream()
            .flatMap(image -> image.segments().stream())
            .anyMatch(segment -> segment.contains(AddressSpace.ADDRESS_MASK));
    if (hasResetVector || firmware.size() > 1 || images.isEmpty()) {
      return;
    }
    ENTRY_POINTS.stream()
        .filter(name -> images.get(0).symbols().stream().anyMatch(each -> each.name().equals(name)))
        .findFirst()
        .ifPresent(
            name ->
                choose(
                    EcuNode.START,
                    name,
                    "The image has no reset vector, so the run starts at its entry point. To start"
                        + " through a bootloader, add that to the firmware instead."));
  }

  private void findPart() {
    Optional<PartChoice> shown = PartChoice.of(firmware).or(this::partOfTwin);
    if (shown.isPresent()) {
      String reason = shown.get().reason();
      for (Path file : files) {
        // The bench file is for other computers too.
        reason = reason.replace(file.toString(), String.valueOf(file.getFileName()));
      }
      choose(EcuNode.PART, shown.get().part().name(), "Chosen because " + reason + ".");
      return;
    }
    List<String> best = PartGuess.best(config, cancellation);
    choose(
        EcuNode.PART,
        best.get(0),
        "A guess, since the firmware does not name its part. "
            + (best.get(0).equals(Parts.DEFAULT)
                ? "This is the default, and no other part did better in a trial run"
                : "In trial runs this one had the registers and memory that it uses" + orElse(best))
            + ". Put in yours; \"zloop parts\" lists them.");
  }

  private static String orElse(List<String> best) {
    return best.size() == 1
        ? ""
        : " (" + String.join(" or ", best.subList(1, best.size())) + " would do as well)";
  }

  /** The linker leaves an ELF file beside the records. It counts if it has the same bytes. */
  private Optional<PartChoice> partOfTwin() {
    for (int i = 0; i < files.size(); i++) {
      Optional<Image> records = firmware.get(i).imageWithoutPart();
      String stem =
          String.valueOf(files.get(i).getFileName()).replaceFirst("(?i)(\\.abs)?\\.[^.]*$", "");
      for (String ending : List.of(".elf", ".abs")) {
        Path twin = files.get(i).resolveSibling(stem + ending);
        Optional<PartChoice> choice = records.flatMap(image -> partOf(twin, image));
        if (choice.isPresent()) {
          return choice;
        }
      }
    }
    return Optional.empty();
  }

  private static Optional<PartChoice> partOf(Path twin, Image records) {
    if (!Files.isRegularFile(twin)) {
      return Optional.empty();
    }
    try {
      FirmwareFile elf = read(twin);
      Optional<PartChoice> choice = PartChoice.of(List.of(elf));
      choice.ifPresent(
          found -> requireTwins(records, elf.image(found.part(), Map.of()), found.part()));
      return choice.map(
          found ->
              new PartChoice(
                  found.part(),
                  "the same bytes are in "
                      + twin.getFileName()
                      + ", which was built for it. Add that file to the firmware to get symbols and"
                      + " source lines"));
    } catch (InputException e) {
      // It is damaged or from another build, and the user did not ask for it.
      return Optional.empty();
    }
  }

  /** The records may have lost some bytes or gained some, such as filler or a checksum. */
  private static void requireTwins(Image records, Image elf, Part part) {
    new LoadedImages(part).with(List.of(records, elf));
    boolean overlap =
        elf.runs().stream()
            .anyMatch(
                run -> records.runs().stream().anyMatch(other -> other.contains(run.address())));
    if (!overlap) {
      throw InputException.in(elf.name(), "has nothing in common with " + records.name());
    }
  }

  /** Fits a crystal, for firmware that has turned out to need one. */
  void findCrystal() {
    List<String> best =
        Trial.run(
                config.with(EcuNode.CRYSTAL, CrystalGuess.TRIAL_MEGAHERTZ + "MHz"),
                cancellation,
                CrystalGuess::best)
            .stream()
            .map(megahertz -> megahertz + "MHz")
            .toList();
    choose(
        EcuNode.CRYSTAL,
        best.get(0),
        "The firmware starts the oscillator, so it needs a crystal. The frequency is a guess, from"
            + " its PLL settings and bit rates"
            + orElse(best)
            + ". All times depend on it, so put in your board's.");
  }
}
