package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceLine;
import java.net.URI;
import java.nio.file.Path;
import java.util.Optional;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.Source;
import org.eclipse.lsp4j.debug.SourcePresentationHint;
import org.jspecify.annotations.Nullable;

/** Addresses, files and lines in the form that the client uses. */
final class Notation {
  private static final int ADDRESS_BITS = 24;

  /** An address in one ECU. It may lie outside the address space. */
  record Address(int ecu, int value) {}

  private final int firstLine;
  private final int firstColumn;
  private final boolean usesUris;

  Notation(InitializeRequestArguments client) {
    firstLine = Boolean.FALSE.equals(client.getLinesStartAt1()) ? 0 : 1;
    firstColumn = Boolean.FALSE.equals(client.getColumnsStartAt1()) ? 0 : 1;
    usesUris = "uri".equals(client.getPathFormat());
  }

  int line(SourceLine line) {
    return line.number() - 1 + firstLine;
  }

  int lineNumber(int ofClient) {
    return ofClient + 1 - firstLine;
  }

  int column() {
    return firstColumn;
  }

  /** A file that is not on this computer has only its name. */
  Source source(EcuView ecu, SourceFile file) {
    var source = new Source();
    source.setName(file.name());
    Optional<Path> local = ecu.chip().sources().find(file);
    if (local.isPresent()) {
      source.setPath(usesUris ? local.get().toUri().toString() : local.get().toString());
    } else {
      source.setPresentationHint(SourcePresentationHint.DEEMPHASIZE);
      source.setOrigin(file.path() + " was not found; --sources says where to look");
    }
    return source;
  }

  static String path(@Nullable Source source) {
    String path =
        source == null ? null : Optional.ofNullable(source.getPath()).orElse(source.getName());
    if (path == null) {
      throw new InputException("the source has no path");
    }
    try {
      return path.startsWith("file:") ? Path.of(URI.create(path)).toString() : path;
    } catch (IllegalArgumentException e) {
      throw new InputException(path + " is no file on this computer");
    }
  }

  /** Clients take a reference for a number, so the ECU's index goes above the address. */
  static String reference(int ecu, int address) {
    long number = ((long) ecu << ADDRESS_BITS) + address;
    return number < 0 ? Long.toString(number) : Hex.of(number, 6);
  }

  static Address address(@Nullable String reference, @Nullable Integer offset, int ecus) {
    long number = Quantities.integer(String.valueOf(reference)).orElse(-1);
    if (number < 0 || number >> ADDRESS_BITS >= ecus) {
      throw new InputException("\"" + reference + "\" is no address");
    }
    int distance = offset == null ? 0 : offset;
    if (Math.abs((long) distance) > AddressSpace.ADDRESS_MASK) {
      throw new InputException("the offset " + offset + " leaves the 24-bit address space");
    }
    return new Address(
        (int) (number >> ADDRESS_BITS), (int) (number & AddressSpace.ADDRESS_MASK) + distance);
  }
}
