package dev.zloop.bench.internal.inject;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bus.Region;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.chip.BitFlip;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.ecu.internal.yaml.YamlList;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The key {@code inject} of one ECU, and the account of what was injected. */
public final class Injections implements Hooks {
  static final Key AT =
      Key.of("at", Moment.SCHEMA, "A time, a place, or {place, nth, after}.").required();
  private static final Key EXCEPTION =
      Key.of("exception", Schema.choice("spurious", "machine"), "An exception of the CPU's own.");
  private static final Key FLIP = Key.of("flip", Schema.QUANTITY, "A variable or address in RAM.");
  private static final Key BIT =
      Key.of(
          "bit",
          new Schema.ListOf(Schema.QUANTITY),
          "The bits to flip; 0 is the least significant.");
  private static final Key ECC =
      Key.of("ecc", Schema.SWITCH, "Flip the cell, so that the ECC logic sees the error.");

  /** Each kind's key, and then those that go with it. */
  private static final List<List<Key>> KINDS =
      List.of(
          List.of(Request.VECTOR, Request.VALUE, Request.FRAME, Request.LINE_ONLY),
          List.of(Request.HOLD, Request.FOR),
          List.of(Request.POWER, Request.FOR),
          List.of(EXCEPTION),
          List.of(FLIP, BIT, ECC),
          StuckEntry.KEYS);

  static final Key INJECT =
      Key.of(
          "inject",
          new Schema.ListOf(
              new Schema.Section(
                  Stream.concat(
                          Stream.of(AT, Repetition.EVERY, Repetition.TIMES),
                          KINDS.stream().flatMap(List::stream))
                      .distinct()
                      .toList())),
          "Requests and faults to make happen at a time or a place.");
  public static final List<Key> KEYS = List.of(INJECT);

  private static final int MAX_COUNT = 1000;
  private static final int UNMAPPED_STEP = 0x10000;

  private final Injector injector;
  private final transient List<CheckResult> results = new ArrayList<>();

  public Injections(EcuNode ecu) {
    injector = Injector.of(ecu);
    add(ecu, ecu.config().items(INJECT));
  }

  /** Adds an item such as {@code inject} lists to a bench that is running. */
  public static void addNow(EcuNode ecu, YamlNode item) {
    INJECT.schema().check(new YamlList(item.file(), item.line(), item.label(), List.of(item)));
    Moment moment = Moment.read(AT.in(item).orElseThrow());
    if (moment.place().isEmpty() && moment.time() < ecu.chip().now()) {
      throw item.error("it is already " + Time.format(ecu.chip().now()) + ", later than \"at\"");
    }
    add(ecu, List.of(item));
    Injector.of(ecu).arm();
  }

  static void add(EcuNode ecu, List<YamlNode> items) {
    if (items.size() > MAX_COUNT) {
      throw items.get(MAX_COUNT).error("a list holds at most " + MAX_COUNT + " injections");
    }
    for (YamlNode node : items) {
      Moment moment = Moment.read(AT.in(node).orElseThrow());
      Injector.of(ecu)
          .declare(
              ecu, fault(ecu.chip(), node), moment, Repetition.read(node, moment), node.origin());
    }
  }

  private static Fault fault(Chip chip, YamlNode node) {
    List<List<Key>> kinds =
        KINDS.stream().filter(kind -> kind.get(0).in(node).isPresent()).toList();
    if (kinds.size() != 1) {
      throw node.error(
          "an injection is one \"request\", \"hold\", \"power\", \"exception\", \"flip\" or \"stuck\"");
    }
    Key kind = kinds.get(0).get(0);
    for (Key key : KINDS.stream().flatMap(List::stream).toList()) {
      if (!kinds.get(0).contains(key) && key.in(node).isPresent()) {
        throw key.in(node)
            .get()
            .error("\"" + key.name() + "\" does not go with \"" + kind.name() + "\"");
      }
    }
    YamlNode subject = kind.in(node).orElseThrow();
    if (kind.equals(Request.VECTOR) || kind.equals(Request.POWER)) {
      Request request = Request.read(node);
      return subject.as(name -> SweptFault.of(chip, request));
    }
    if (kind.equals(Request.HOLD)) {
      long duration = Request.read(node).heldFor();
      return subject.as(name -> new HeldRequest(chip, new Names(chip).vector(name), duration));
    }
    if (kind.equals(EXCEPTION)) {
      return subject.text().equalsIgnoreCase("spurious")
          ? new Faults.Spurious(chip)
          : new Faults.MachineException(chip, unmapped(chip));
    }
    return kind.equals(FLIP) ? flip(chip, node, subject) : StuckEntry.read(chip, node);
  }

  private static int unmapped(Chip chip) {
    int address = 0;
    while (address + UNMAPPED_STEP < AddressSpace.ADDRESS_MASK
        && chip.board().space().regionAt(address) != Region.UNMAPPED) {
      address += UNMAPPED_STEP;
    }
    return address;
  }

  private static Fault flip(Chip chip, YamlNode node, YamlNode subject) {
    Place place = subject.as(chip::place);

    List<Long> bits =
        Schema.items(node.map().get(BIT.name())).stream()
            .map(bit -> bit.integer(0, place.width() - 1L))
            .toList();
    if (!bits.isEmpty() && ECC.in(node).map(YamlNode::flag).orElse(false)) {
      return new Faults.EccError(
          subject.text(),
          subject.as(
              text ->
                  bits.stream()
                      .distinct()
                      .map(bit -> BitFlip.of(chip, text, bit.intValue()))
                      .toList()));
    }
    List<Place.Bit> cells = bits.stream().map(bit -> place.bit(bit.intValue())).toList();
    if (cells.stream().map(Place.Bit::address).distinct().count() != 1) {
      throw node.error("\"bit\" names one bit, or several of one byte");
    }
    int address = cells.get(0).address();
    if (chip.board().space().regionAt(address) != Region.RAM) {
      throw subject.error(Hex.address(address) + " is not in RAM");
    }
    int mask = cells.stream().mapToInt(cell -> 1 << cell.number()).reduce(0, (a, b) -> a | b);
    return new Faults.Flip(chip, address, mask);
  }

  @Override
  public void open() {
    injector.arm();
  }

  @Override
  public void conclude(Stop stop) {
    results.clear();
    for (Injection injection : injector.declared()) {
      results.add(injection.result("injection-" + (results.size() + 1)));
    }
  }

  @Override
  public List<CheckResult> results() {
    return results;
  }

  @Override
  public void report(Map<String, Object> report) {
    List<Object> entries = new ArrayList<>();
    for (CheckResult result : results) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("origin", result.origin());
      entry.put("name", result.name());
      entry.put("happened", result.passed());
      injector
          .declared()
          .get(entries.size())
          .absence()
          .ifPresentOrElse(
              why -> entry.put("reason", why), () -> entry.put("time_ps", result.time()));
      entries.add(entry);
    }
    if (!entries.isEmpty()) {
      report.put("injections", entries);
    }
  }

  @Override
  public List<String> notes() {
    long happened = results.stream().filter(CheckResult::passed).count();
    return results.isEmpty()
        ? List.of()
        : List.of("injections: " + happened + " of " + results.size() + " happened");
  }
}
