package dev.zloop.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The JVM ignores a name that matches nothing, so a renaming would only show as lost speed. */
class JvmOptionsTest {
  @Test
  void theMethodsThatTheOptionsNameExist() throws IOException, ClassNotFoundException {
    String options = Files.readString(Command.ROOT.resolve("dist/launcher/jvm.options"));
    Matcher named = Pattern.compile(",(dev\\.zloop[\\w.]+)::(\\w+)").matcher(options);
    int count = 0;
    for (; named.find(); count++) {
      assertThat(Class.forName(named.group(1)).getDeclaredMethods())
          .extracting(Method::getName)
          .contains(named.group(2));
    }
    assertThat(count).isPositive();
  }
}
