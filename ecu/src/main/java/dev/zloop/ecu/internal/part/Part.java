package dev.zloop.ecu.internal.part;

import dev.zloop.bus.Region;
import dev.zloop.bus.internal.text.Hex;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One derivative, as its part file describes it. It holds no simulation state. */
public final class Part {
  /** Where the vector table is after reset. */
  private static final int DEFAULT_VECTOR_BASE = 0xFFFE00;

  private static final int RESET_SLOT_OFFSET = 0x1FC;

  /** One block of the address space. */
  public record MemoryBlock(Region region, int start, int size) {
    /** The first address after the block. */
    public int end() {
      return start + size;
    }

    public boolean contains(int address) {
      return address >= start && address < end();
    }

    @Override
    public String toString() {
      return region + " " + Hex.address(start) + "-" + Hex.address(end() - 1);
    }
  }

  /** One model to construct. {@code origin} is the {@code file:line} that last described it. */
  public record ModuleInstance(
      String name, String type, int base, Map<String, Object> settings, String origin) {}

  /** A wire from an output to an input, each named {@code MODULE.port}. */
  public record Connection(String from, String to, String origin, boolean byDefault) {
    public Connection(String from, String to, String origin) {
      this(from, to, origin, false);
    }
  }

  private final String name;
  private final String family;
  private final Evidence evidence;
  private final boolean builtIn;
  private final List<MemoryBlock> memories;
  private final List<ModuleInstance> modules;
  private final List<Connection> wires;
  private final Map<String, Integer> vectors;
  private final Map<String, String> pinAliases;
  private final RegisterTable registers;

  Part(String name, Evidence evidence, PartBuilder builder) {
    this.name = name;
    this.evidence = evidence;
    family = builder.family();
    builtIn = builder.isBuiltIn();
    memories = builder.memories();
    modules = builder.modules();
    wires = builder.wires();
    vectors = builder.vectors();
    pinAliases = builder.pinAliases();
    registers = builder.registers();
  }

  private Part(Part original, List<ModuleInstance> modules, Map<String, Integer> vectors) {
    name = original.name;
    evidence = original.evidence;
    family = original.family;
    builtIn = original.builtIn;
    memories = original.memories;
    this.modules = List.copyOf(modules);
    wires = original.wires;
    this.vectors = Collections.unmodifiableMap(new LinkedHashMap<>(vectors));
    pinAliases = original.pinAliases;
    registers = original.registers;
  }

  /** This part as a bench has changed it. */
  public Part with(List<ModuleInstance> newModules, Map<String, Integer> newVectors) {
    return new Part(this, newModules, newVectors);
  }

  /** Such as {@code MC9S12ZVC64}. */
  public String name() {
    return name;
  }

  /** Such as {@code ZVL} or {@code ZVMB}. */
  public String family() {
    return family;
  }

  /** False for a user's part file. */
  public boolean isBuiltIn() {
    return builtIn;
  }

  /** Where the memory sizes come from. */
  public Evidence evidence() {
    return evidence;
  }

  public boolean sizesUnverified() {
    return evidence == Evidence.UNVERIFIED;
  }

  /** In address order. */
  public List<MemoryBlock> memories() {
    return memories;
  }

  /** The block of this kind. Every part has RAM and P-flash. */
  public Optional<MemoryBlock> memory(Region region) {
    for (MemoryBlock block : memories) {
      if (block.region() == region) {
        return Optional.of(block);
      }
    }
    return Optional.empty();
  }

  /** In reset order. The CPU is not among them. */
  public List<ModuleInstance> modules() {
    return modules;
  }

  public List<Connection> wires() {
    return wires;
  }

  /** The modules that only default wires lead to. Like those wires, they give way to a user's. */
  public Set<String> optionalModules() {
    Set<String> optional = new HashSet<>();
    Set<String> fixed = new HashSet<>();
    for (Connection wire : wires) {
      String target = wire.to().substring(0, wire.to().indexOf('.'));
      (wire.byDefault() ? optional : fixed).add(target);
    }
    optional.removeAll(fixed);
    return optional;
  }

  /** Each vector's number, as in CodeWarrior's {@code interrupt N}, in that order. */
  public Map<String, Integer> vectors() {
    return vectors;
  }

  /** The address of a vector's four-byte slot while IVBR has its reset value. */
  public static int vectorSlot(int number) {
    return DEFAULT_VECTOR_BASE + RESET_SLOT_OFFSET - Integer.BYTES * number;
  }

  /** Other names for pins, each with what it stands for. */
  public Map<String, String> pinAliases() {
    return pinAliases;
  }

  public RegisterTable registers() {
    return registers;
  }

  /** The chip's modules that have registers and no model, in address order. */
  public List<String> unmodelledModules() {
    List<String> names = new ArrayList<>(registers.modules());
    for (ModuleInstance module : modules) {
      names.removeIf(module.name()::equalsIgnoreCase);
    }
    return List.copyOf(names);
  }

  @Override
  public String toString() {
    return name;
  }
}
