package dev.zloop.bench.internal.diagnostics;

import dev.zloop.bus.InputException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Bytes as a bench file gives them, such as {@code 62 F1 ?? "ver" ...}. None at all stands for
 * silence.
 *
 * @param masks the bits of each value that count
 * @param allowsMore whether further bytes may follow
 */
record BytePattern(String text, List<Integer> values, List<Integer> masks, boolean allowsMore) {
  private static final Pattern PART =
      Pattern.compile(
          "\\G[\\s,]*+(?:\"([ -!#-~]*+)\"|'([ -&(-~]*+)'|(?:0[xX])?([\\p{XDigit}?]++)|(\\.\\.\\.|…)$)");

  static BytePattern parse(String typed) {
    String text = typed.strip();
    if (text.equalsIgnoreCase("none")) {
      return new BytePattern("no reply", List.of(), List.of(), false);
    }
    List<Integer> values = new ArrayList<>();
    List<Integer> masks = new ArrayList<>();
    boolean allowsMore = false;
    int end = 0;
    for (Matcher part = PART.matcher(text);
        part.find() && (part.group(3) == null || part.group(3).length() % 2 == 0);
        end = part.end()) {
      allowsMore = part.group(4) != null;
      String digits =
          part.group(3) != null
              ? part.group(3)
              : allowsMore
                  ? ""
                  : HexFormat.of()
                      .formatHex(
                          part.group(part.group(1) != null ? 1 : 2)
                              .getBytes(StandardCharsets.US_ASCII));
      for (int at = 0; at < digits.length(); at += 2) {
        values.add(Integer.parseInt(digits.substring(at, at + 2).replace('?', '0'), 16));
        masks.add(
            (digits.charAt(at) == '?' ? 0 : 0xF0) | (digits.charAt(at + 1) == '?' ? 0 : 0x0F));
      }
    }
    if (end < text.length() || values.isEmpty()) {
      throw new InputException(
          "reading stopped at \""
              + text.substring(end).strip()
              + "\"; give bytes of two hexadecimal digits, or ASCII text in quotes");
    }
    if (values.size() > Segments.MAX_BYTES) {
      throw new InputException("this is longer than the limit of 4,095 bytes");
    }
    return new BytePattern(text, List.copyOf(values), List.copyOf(masks), allowsMore);
  }

  /** The bytes themselves, which must all be given. */
  List<Integer> exactly() {
    if (allowsMore || isSilence() || masks.stream().anyMatch(mask -> mask != 0xFF)) {
      throw new InputException("a request needs all of its bytes");
    }
    return values;
  }

  boolean isSilence() {
    return values.isEmpty();
  }

  boolean matches(List<Integer> bytes) {
    return (allowsMore ? bytes.size() >= values.size() : bytes.size() == values.size())
        && IntStream.range(0, values.size())
            .allMatch(i -> (bytes.get(i) & masks.get(i)) == values.get(i));
  }
}
