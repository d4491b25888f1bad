package dev.zloop.bench.internal.memory;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;

/** Gives registers that have no model a value other than 0, so that firmware gets past a wait. */
public final class UnmodelledValues {
  private static final Key VALUES =
      Key.of(
              "unmodelled",
              new Schema.Named(Schema.QUANTITY),
              "What a register that is not modelled reads as. An address means one byte.")
          .flag("REGISTER=VALUE", "--unmodelled");
  public static final List<Key> KEYS = List.of(VALUES);

  private record Place(int address, int size) {}

  private final Chip chip;
  private final Map<Integer, String> setBy = new HashMap<>();

  private UnmodelledValues(Chip chip) {
    this.chip = chip;
  }

  public static Hooks create(EcuNode ecu) {
    var values = new UnmodelledValues(ecu.chip());
    ecu.config().values(VALUES).forEach(entry -> entry.as(values::set));
    return new Hooks() {};
  }

  private Place set(String entry) {
    String[] sides = entry.split("=", 2);
    if (sides.length != 2) {
      throw new InputException("write REGISTER=VALUE, such as DBGSR=0x80");
    }
    String name = sides[0].strip();
    Place place = find(name);
    long most = (1L << Byte.SIZE * place.size()) - 1;
    long value = Quantities.integer(sides[1].strip()).orElse(-1);
    if (value < 0 || value > most) {
      throw new InputException(
          name
              + " takes a whole number from 0 to "
              + Hex.of(most, 2 * place.size())
              + ", not \""
              + sides[1].strip()
              + "\"");
    }
    AddressSpace space = chip.board().space();
    for (int i = 0; i < place.size(); i++) {
      int address = place.address() + i;
      if (space.givesWay(address)) {
        chip.board()
            .warn("the value given for " + name + " is not used, since that register has a model");
        break;
      }
      if (space.isModelled(address)) {
        throw new InputException(name + " is modelled, so its model decides what it reads as");
      }
      String earlier = setBy.put(address, name);
      if (earlier != null) {
        throw new InputException(Hex.address(address) + " already has a value, from " + earlier);
      }
      space.setUnmodelledValue(address, (byte) (value >> Byte.SIZE * (place.size() - 1 - i)));
    }
    return place;
  }

  private Place find(String name) {
    OptionalLong number = Quantities.integer(name);
    if (number.isPresent()) {
      if (number.getAsLong() < 0 || number.getAsLong() >= AddressSpace.REGISTER_SPACE) {
        throw new InputException(name + " is outside the registers, which end at 0x000FFF");
      }
      return new Place((int) number.getAsLong(), 1);
    }
    List<String> names = new ArrayList<>();
    for (RegisterTable.Entry register : chip.part().registers().entries()) {
      if (register.address() < AddressSpace.REGISTER_SPACE) {
        if (register.name().equalsIgnoreCase(name)) {
          return new Place(register.address(), register.size());
        }
        names.add(register.name());
      }
    }
    throw new InputException(
        "no register \"" + name + "\" on " + chip.part().name() + Spelling.hint(name, names));
  }
}
