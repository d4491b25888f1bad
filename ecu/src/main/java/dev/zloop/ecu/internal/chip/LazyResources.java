package dev.zloop.ecu.internal.chip;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.util.Collections;
import java.util.Enumeration;
import org.jspecify.annotations.Nullable;

/**
 * Gives the first resource of a name before it looks for the others, among which that one comes
 * again. The JDK's loader looks one ahead, and for a resource of one jar that opens them all.
 */
final class LazyResources extends ClassLoader {
  LazyResources(ClassLoader parent) {
    super(parent);
  }

  @Override
  public Enumeration<URL> getResources(String name) {
    URL first = getParent().getResource(name);
    return first == null ? Collections.emptyEnumeration() : new FirstThenAll(name, first);
  }

  private final class FirstThenAll implements Enumeration<URL> {
    private final String name;
    private @Nullable URL first;
    private @Nullable Enumeration<URL> all;

    FirstThenAll(String name, URL first) {
      this.name = name;
      this.first = first;
    }

    @Override
    public boolean hasMoreElements() {
      return first != null || all().hasMoreElements();
    }

    @Override
    public URL nextElement() {
      URL next = first == null ? all().nextElement() : first;
      first = null;
      return next;
    }

    private Enumeration<URL> all() {
      try {
        all = all == null ? getParent().getResources(name) : all;
        return all;
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
