package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.external.ExternalIo;
import dev.zloop.bench.internal.features.Features;
import dev.zloop.bridge.internal.uart.UartTarget;
import dev.zloop.bus.InputException;
import dev.zloop.ecu.internal.yaml.YamlMap;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;

/** Refuses a bench that cannot go back in time, before any process is started or port opened. */
public final class Restorable {
  private static final List<String> LIVE = List.of("can.slcan", "realtime");
  private static final List<String> REFUSED = List.of("schedule", "nvm");
  private static final List<String> HARDWARE = List.of("sensor", "board", "serial");
  private static final List<String> WITHOUT_EFFECT =
      List.of("uart", "record", "max-lag", "on-unplug", "interrupts.table");

  private final String purpose;

  private Restorable(String purpose) {
    this.purpose = purpose;
  }

  /** Whether the key is left out of a sweep's simulations, which write nothing. */
  public static boolean isLeftOut(Key key) {
    return key.name().startsWith("outputs.")
        || key.name().endsWith(".log")
        || WITHOUT_EFFECT.contains(key.name())
        || LIVE.contains(key.name())
        || REFUSED.contains(key.name());
  }

  /** {@code purpose} ends the words "cannot be", as {@code swept} does. */
  public static void require(Config config, String purpose) {
    new Restorable(purpose).require(config, ExternalIo.isReplay(config));
  }

  private void require(Config config, boolean replayed) {
    for (Key key : Features.keys()) {
      if (!replayed || REFUSED.contains(key.name())) {
        config.arguments(key).forEach(argument -> checkFlag(key.name(), argument));
      }
      if (key.name().equals("ecus")) {
        for (YamlMap.Entry ecu :
            config.node(key).map(node -> node.map().entries()).orElse(List.of())) {
          require(config.within(ecu.value().map(), any -> false), replayed);
        }
      } else {
        // A replay takes from its recording all that would be live.
        config
            .node(key)
            .filter(node -> !replayed || REFUSED.contains(key.name()))
            .ifPresent(node -> check(key.name(), node));
      }
    }
  }

  private void checkFlag(String key, String argument) {
    boolean isLive =
        key.equals("uart")
            ? !argument.matches("(?is)[^=]*=[^=]*=\\s*file:.*")
            : LIVE.contains(key) || REFUSED.contains(key);
    if (isLive) {
      throw InputException.in(
          argument,
          "this bench cannot be "
              + purpose
              + ": a snapshot cannot restore what that brings in; leave it out");
    }
  }

  private void check(String key, YamlNode node) {
    if (key.equals("nvm")) {
      throw refusal(
          node,
          "each run changes \"nvm\", so no schedule would replay",
          "give that file as the firmware");
    }
    if ((LIVE.contains(key) || REFUSED.contains(key)) && !isOff(node)) {
      throw refusal(
          node,
          "\"" + key + "\" ties the run to a clock or to input that a snapshot cannot restore",
          "remove it");
    }
    for (YamlMap.Entry entry :
        node instanceof YamlMap map ? map.entries() : List.<YamlMap.Entry>of()) {
      YamlNode value = entry.value();
      if (key.equals("uart") && !(value.as(UartTarget::parse) instanceof UartTarget.File)) {
        throw refusal(
            value,
            entry.name() + " takes live input, which cannot be restored",
            "remove it, or send it to file:PATH");
      }
      if (key.equals("models")
          && value instanceof YamlMap model
          && HARDWARE.stream().anyMatch(model::has)) {
        throw refusal(
            entry.key(),
            entry.name() + " is on a serial line, so its state cannot be restored",
            "replay a recording of it, or drive its signals from \"inputs\"");
      }
    }
  }

  private static boolean isOff(YamlNode node) {
    return node.isNull() || String.valueOf(node.plain()).matches("(?i)false|off|no|\\[]");
  }

  private InputException refusal(YamlNode node, String reason, String remedy) {
    return node.error("this bench cannot be " + purpose + ": " + reason + "; " + remedy);
  }
}
