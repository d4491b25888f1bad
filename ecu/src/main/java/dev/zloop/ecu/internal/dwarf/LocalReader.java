package dev.zloop.ecu.internal.dwarf;

import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.debug.Local;
import dev.zloop.ecu.internal.debug.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Works out where the locals of one CodeWarrior function are.
 *
 * <p>An offset counts from the SP at each instruction, which the compiler sometimes has wrong. Its
 * frame base is then wrong by as much, so the difference of the two is right.
 */
final class LocalReader {
  private static final int OP_REG0 = 0x50;
  private static final int OP_REG31 = 0x6F;
  private static final int OP_BREG_SP = 0x7F;
  private static final int OP_REGX = 0x90;
  private static final int SP = 15;
  private static final Map<Integer, Register> REGISTERS =
      Map.of(7, Register.X, 42, Register.D0, 44, Register.D2, 45, Register.D3, 48, Register.D6);

  /** By size in bytes, the registers that the first parameters of that size arrive in. */
  private static final Map<Integer, List<Register>> ARRIVALS =
      Map.of(
          1, List.of(Register.D0),
          2, List.of(Register.D2, Register.D3),
          3, List.of(Register.X),
          4, List.of(Register.D6));

  /** For a range of addresses: a register, or memory at {@code offset} from SP. */
  private record Location(int start, int end, int register, boolean inMemory, int offset) {}

  private final Sections sections;
  private final Unit unit;
  private final int start;
  private final int end;
  private final int body;
  private final NavigableMap<Integer, Integer> depths = new TreeMap<>();
  private final int[] parametersOfSize = new int[Integer.BYTES + 1];

  /** {@code body} is where the prologue ends. */
  LocalReader(Sections sections, Unit unit, Entry function, int start, int end, int body) {
    this.body = body;
    this.sections = sections;
    this.unit = unit;
    this.start = start;
    this.end = end;
    for (Location base : locations(function, Entry.AT_FRAME_BASE)) {
      if (base.register == SP) {
        depths.put(base.start, base.offset);
      }
    }
  }

  /** Call this for each parameter in order, since that decides which register it arrives in. */
  Local read(Entry entry, Type type) {
    boolean parameter = entry.tag() == Entry.TAG_FORMAL_PARAMETER;
    Register arrival = parameter ? arrival(type) : null;
    List<Local.Range> ranges = new ArrayList<>();
    List<Location> locations = locations(entry, Entry.AT_LOCATION);
    for (Location location : locations) {
      Local.Storage storage = null;
      if (location.inMemory) {
        // One offset for the whole function holds for the SP just after the prologue.
        boolean whole = locations.size() == 1 && location.start == start && location.end == end;
        Integer depth = depthAt(whole ? body : location.start);
        storage = depth == null ? null : new Local.OnStack(location.offset - depth);
      } else if (arrival != null && arrival == REGISTERS.get(location.register)) {
        // Optimised code claims any other register for the whole function, whatever it holds.
        storage = new Local.InRegister(arrival);
      }
      if (storage != null) {
        ranges.add(new Local.Range(location.start, location.end, storage));
      }
    }
    return new Local(entry.name(), type, parameter, ranges);
  }

  private @Nullable Register arrival(Type type) {
    List<Register> registers = ARRIVALS.get(type.size());
    if (registers == null || type instanceof Type.Struct) {
      return null;
    }
    int index = parametersOfSize[type.size()]++;
    return index < registers.size() ? registers.get(index) : null;
  }

  private @Nullable Integer depthAt(int address) {
    Map.Entry<Integer, Integer> depth = depths.floorEntry(address);
    return depth == null ? null : depth.getValue();
  }

  /** The ranges are absolute addresses, although the standard counts them from the unit's. */
  private List<Location> locations(Entry entry, int attribute) {
    List<Location> locations = new ArrayList<>();
    if (!unit.isCodeWarrior()) {
      return locations;
    }
    Cursor block = entry.block(attribute);
    if (block != null) {
      add(start, end, block, locations);
    } else if (entry.hasNumber(attribute)) {
      Cursor list = sections.get(".debug_loc").at(entry.number(attribute, 0));
      while (true) {
        sections.budget().addItem();
        int from = (int) list.unsigned(unit.addressSize());
        int to = (int) list.unsigned(unit.addressSize());
        if (from == 0 && to == 0) {
          break;
        }
        add(from, to, list.take(list.unsigned(2)), locations);
      }
    }
    return locations;
  }

  /** Leaves out any expression but a single register or offset from SP. */
  private static void add(int from, int to, Cursor expression, List<Location> locations) {
    int operation = expression.hasMore() ? expression.nextByte() : 0;
    Location location = null;
    if (operation >= OP_REG0 && operation <= OP_REG31) {
      location = new Location(from, to, operation - OP_REG0, false, 0);
    } else if (operation == OP_REGX) {
      location = new Location(from, to, (int) expression.uleb(), false, 0);
    } else if (operation == OP_BREG_SP) {
      location = new Location(from, to, SP, true, (int) expression.sleb());
    }
    if (location != null && !expression.hasMore()) {
      locations.add(location);
    }
  }
}
