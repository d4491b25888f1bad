package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.control.ClientCommands;
import dev.zloop.bench.internal.debug.Notation.Address;
import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bench.internal.debug.view.Listing;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.diagnosis.Places;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Objects;
import org.eclipse.lsp4j.debug.DisassembleArguments;
import org.eclipse.lsp4j.debug.DisassembleResponse;
import org.eclipse.lsp4j.debug.DisassembledInstruction;
import org.eclipse.lsp4j.debug.DisassembledInstructionPresentationHint;
import org.eclipse.lsp4j.debug.ReadMemoryArguments;
import org.eclipse.lsp4j.debug.ReadMemoryResponse;
import org.eclipse.lsp4j.debug.WriteMemoryArguments;
import org.eclipse.lsp4j.debug.WriteMemoryResponse;
import org.jspecify.annotations.Nullable;

/** The requests that read, write and disassemble memory. */
final class MemoryRequests {
  private static final int MAX_BYTES = 1 << 19;
  private static final int MAX_INSTRUCTIONS = 10_000;

  private final Session session;
  private final Notation notation;

  MemoryRequests(Session session, Notation notation) {
    this.session = session;
    this.notation = notation;
  }

  /** Gives the bytes up to the first that is unmapped, and how many of those follow. */
  ReadMemoryResponse read(ReadMemoryArguments request) {
    Address start = address(request.getMemoryReference(), request.getOffset());
    Chip chip = chip(start);
    int count = Math.max(0, Math.min(request.getCount(), MAX_BYTES));
    int readable = 0;
    while (readable < count && isMapped(chip, start.value() + readable)) {
      readable++;
    }
    int end = readable;
    while (end < count && !isMapped(chip, start.value() + end)) {
      end++;
    }
    byte[] bytes = new byte[readable];
    // Chip.peek would warn of each register in view that has no model.
    for (int i = 0; i < readable; i++) {
      bytes[i] = (byte) chip.board().space().peek(start.value() + i, 1);
    }
    var response = new ReadMemoryResponse();
    response.setAddress(Notation.reference(start.ecu(), start.value()));
    response.setData(Base64.getEncoder().encodeToString(bytes));
    response.setUnreadableBytes(end == readable ? null : end - readable);
    return response;
  }

  private static boolean isMapped(Chip chip, int address) {
    return address >= 0
        && address <= AddressSpace.ADDRESS_MASK
        && chip.board().space().regionAt(address) != Region.UNMAPPED;
  }

  WriteMemoryResponse write(WriteMemoryArguments request) {
    Address start = address(request.getMemoryReference(), request.getOffset());
    byte[] bytes;
    try {
      bytes = Base64.getDecoder().decode(Objects.requireNonNullElse(request.getData(), ""));
    } catch (IllegalArgumentException e) {
      throw new InputException("the data is not base64");
    }
    session.edit(() -> ClientCommands.write(chip(start), start.value(), bytes));
    var response = new WriteMemoryResponse();
    response.setBytesWritten(bytes.length);
    return response;
  }

  DisassembleResponse disassemble(DisassembleArguments request) {
    Address start = address(request.getMemoryReference(), request.getOffset());
    int offset = Objects.requireNonNullElse(request.getInstructionOffset(), 0);
    int count = request.getInstructionCount();
    if (count < 0 || count > MAX_INSTRUCTIONS || Math.abs((long) offset) > MAX_INSTRUCTIONS) {
      throw new InputException(
          "the count and the offset can be at most " + MAX_INSTRUCTIONS + " instructions");
    }
    EcuView ecu = session.ecus().get(start.ecu());
    var response = new DisassembleResponse();
    response.setInstructions(
        new Listing(ecu.chip())
            .around(start.value(), offset, count).stream()
                .map(row -> instruction(ecu, row))
                .toArray(DisassembledInstruction[]::new));
    return response;
  }

  private DisassembledInstruction instruction(EcuView ecu, Listing.Row row) {
    var instruction = new DisassembledInstruction();
    instruction.setAddress(Notation.reference(ecu.index(), row.address()));
    instruction.setInstruction(row.text());
    if (row.bytes().length == 0) {
      instruction.setPresentationHint(DisassembledInstructionPresentationHint.INVALID);
      return instruction;
    }
    Places places = ecu.chip().diagnosis().places();
    instruction.setInstructionBytes(
        HexFormat.ofDelimiter(" ").withUpperCase().formatHex(row.bytes()));
    instruction.setSymbol(places.exactName(row.address()));
    places
        .line(row.address())
        .ifPresent(
            line -> {
              instruction.setLocation(notation.source(ecu, line.file()));
              instruction.setLine(notation.line(line));
            });
    return instruction;
  }

  private Address address(@Nullable String reference, @Nullable Integer offset) {
    return Notation.address(reference, offset, session.ecus().size());
  }

  private Chip chip(Address address) {
    return session.ecus().get(address.ecu()).chip();
  }
}
