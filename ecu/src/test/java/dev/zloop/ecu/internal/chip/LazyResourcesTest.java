package dev.zloop.ecu.internal.chip;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LazyResourcesTest {
  @Test
  void laterFoldersAreSearchedOnlyAfterTheFirstResource(@TempDir Path one, @TempDir Path two)
      throws IOException {
    URL first = Files.createFile(one.resolve("list")).toUri().toURL();
    URL[] path = {one.toUri().toURL(), two.toUri().toURL()};
    try (var parent = new URLClassLoader(path, null)) {
      Enumeration<URL> found = new LazyResources(parent).getResources("list");
      assertThat(found.hasMoreElements()).isTrue();
      assertThat(found.nextElement()).isEqualTo(first);
      URL second = Files.createFile(two.resolve("list")).toUri().toURL();
      assertThat(Collections.list(found)).containsExactly(first, second);
      assertThat(new LazyResources(parent).getResources("other").hasMoreElements()).isFalse();
    }
  }
}
