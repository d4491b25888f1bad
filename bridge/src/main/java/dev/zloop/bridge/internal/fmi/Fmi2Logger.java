package dev.zloop.bridge.internal.fmi;

import com.sun.jna.Callback;
import com.sun.jna.Memory;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * FMI 2.0's logger, which takes a printf format. JNA has no variadic callbacks, but the System V
 * x86-64 and Linux AArch64 conventions pass such arguments like fixed ones, integers and floats
 * each in their own order. So this takes eight of each, and passes them on to snprintf.
 */
final class Fmi2Logger implements Callback {
  private static final int EACH = 8;
  private static final int MAX_LENGTH = 4096;
  private static final Pattern CONVERSION =
      Pattern.compile(
          "%(?:%|[-+#0]*\\d{0,3}(?:\\.\\d{0,3})?(?:([hlzjt]{0,2}[diouxXcsp])|(l?[eEfFgGaA])))");
  private static final Pattern REFERENCE = Pattern.compile("##|#([ribs])(\\d{1,10})#");

  private final Log log;
  private final ModelDescription model;

  Fmi2Logger(Log log, ModelDescription model) {
    this.log = log;
    this.model = model;
  }

  @SuppressWarnings("TooManyParameters")
  public void callback(
      @Nullable Pointer environment,
      @Nullable Pointer instance,
      int status,
      @Nullable Pointer category,
      @Nullable Pointer format,
      long i0,
      long i1,
      long i2,
      long i3,
      long i4,
      long i5,
      long i6,
      long i7,
      double f0,
      double f1,
      double f2,
      double f3,
      double f4,
      double f5,
      double f6,
      double f7) {
    String message = Log.text(format);
    if (format != null && canFormat(message)) {
      try (var buffer = new Memory(MAX_LENGTH)) {
        buffer.clear();
        NativeLibrary.getInstance(Platform.C_LIBRARY_NAME)
            .getFunction("snprintf")
            .invokeInt(
                new Object[] {
                  buffer,
                  buffer.size(),
                  format,
                  i0,
                  i1,
                  i2,
                  i3,
                  i4,
                  i5,
                  i6,
                  i7,
                  f0,
                  f1,
                  f2,
                  f3,
                  f4,
                  f5,
                  f6,
                  f7
                });
        message = Log.text(buffer);
      }
    }
    log.add(
        Status.of(status),
        REFERENCE
            .matcher(message)
            .replaceAll(
                found ->
                    Matcher.quoteReplacement(
                        found.group(1) == null
                            ? "#"
                            : nameOf(found.group(1), found.group(2)).orElse(found.group()))));
  }

  private static boolean canFormat(String format) {
    boolean convention =
        Platform.isIntel() ? !Platform.isWindows() : Platform.isARM() && Platform.isLinux();
    return convention
        && !CONVERSION.matcher(format).replaceAll("").contains("%")
        && count(format, 1) <= EACH
        && count(format, 2) <= EACH;
  }

  private static long count(String format, int group) {
    return CONVERSION.matcher(format).results().filter(found -> found.group(group) != null).count();
  }

  private Optional<String> nameOf(String letter, String reference) {
    return model.variables().values().stream()
        .filter(each -> Integer.toUnsignedString(each.reference()).equals(reference))
        .filter(each -> each.scalar().tag.startsWith(letter.toUpperCase(Locale.ROOT)))
        .map(Variable::name)
        .findFirst();
  }
}
