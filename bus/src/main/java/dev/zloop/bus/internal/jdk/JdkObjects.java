package dev.zloop.bus.internal.jdk;

import dev.zloop.bus.internal.jdk.Saver.Phase;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.Serializable;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.InvalidMarkException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.AbstractMap;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicIntegerArray;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Saves an object of a JDK class exactly, or refuses it. */
public final class JdkObjects {
  private static final List<Class<?>> VALUES =
      List.of(
          String.class,
          Boolean.class,
          Character.class,
          Class.class,
          Path.class,
          File.class,
          URI.class,
          UUID.class,
          Locale.class,
          Charset.class,
          Pattern.class,
          HexFormat.class,
          ByteOrder.class,
          OptionalInt.class,
          OptionalLong.class,
          OptionalDouble.class);

  private static final Set<String> PACKAGES_OF_VALUES = Set.of("java.math", "java.time");

  /** The multiplier with which {@link Random#setSeed} is specified to scramble a seed. */
  private static final long SCRAMBLE = 0x5DEECE66DL;

  private JdkObjects() {}

  public static boolean isFromJdk(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    return loader == null || loader == ClassLoader.getPlatformClassLoader();
  }

  /** Whether objects of this JDK class neither change nor lead to anything that does. */
  public static boolean isImmutable(Class<?> type) {
    return PACKAGES_OF_VALUES.contains(type.getPackageName())
        || (type.getSuperclass() == Number.class && type.getPackageName().equals("java.lang"))
        || VALUES.stream().anyMatch(value -> value.isAssignableFrom(type))
        || hasNoFields(type);
  }

  private static boolean hasNoFields(Class<?> type) {
    for (Field field : type.getDeclaredFields()) {
      if (!Modifier.isStatic(field.getModifiers())) {
        return false;
      }
    }
    return type == Object.class
        || (type.getSuperclass() == Object.class
            && (type.isHidden() || Comparator.class.isAssignableFrom(type)));
  }

  public static void save(Object object, Saver saver) {
    Class<?> type = object.getClass();
    if (object instanceof Collection || object instanceof Map) {
      JdkCollections.save(object, saver);
    } else if (object instanceof Optional<?> optional) {
      saver.follow(optional.orElse(null));
    } else if (object instanceof Serializable
        && (type.isHidden() || isComposedComparator(object))) {
      SerialForm.references(object).forEach(saver::follow);
    } else if (type.isHidden()) {
      throw saver
          .origin()
          .cannotSave(
              "what it has captured is out of reach, so write your own lambda instead of andThen and the like");
    } else if (object instanceof Map.Entry<?, ?> entry && isLoose(entry)) {
      saveEntry(entry, saver);
    } else {
      Runnable restore = restoreOf(object, saver);
      if (restore == null) {
        throw saver
            .origin()
            .cannotSave("keep state in fields, arrays, collections or a java.util.Random");
      }
      saver.onRestore(Phase.PLAIN, restore);
    }
  }

  private static boolean isComposedComparator(Object object) {
    return object instanceof Comparator && object.getClass().getPackageName().equals("java.util");
  }

  /** Whether the entry is a pair of its own, rather than a part of a map. */
  private static boolean isLoose(Map.Entry<?, ?> entry) {
    return entry instanceof AbstractMap.SimpleEntry
        || entry instanceof AbstractMap.SimpleImmutableEntry
        || entry.getClass() == Map.entry(0, 0).getClass();
  }

  private static <V> void saveEntry(Map.Entry<?, V> entry, Saver saver) {
    V value = entry.getValue();
    saver.follow(entry.getKey());
    saver.follow(value);
    if (entry instanceof AbstractMap.SimpleEntry) {
      saver.onRestore(Phase.PLAIN, () -> entry.setValue(value));
    }
  }

  private static @Nullable Runnable restoreOf(Object object, Saver saver) {
    if (object.getClass() == Random.class) {
      return restoreOf((Random) object);
    }
    if (object instanceof BitSet bits) {
      BitSet copy = BitSet.valueOf(bits.toLongArray());
      return () -> {
        bits.clear();
        bits.or(copy);
      };
    }
    if (object instanceof StringBuilder text) {
      String copy = text.toString();
      return () -> text.replace(0, text.length(), copy);
    }
    if (object instanceof StringBuffer text) {
      String copy = text.toString();
      return () -> text.replace(0, text.length(), copy);
    }
    if (object.getClass() == ByteArrayOutputStream.class) {
      var stream = (ByteArrayOutputStream) object;
      byte[] copy = stream.toByteArray();
      return () -> {
        stream.reset();
        stream.writeBytes(copy);
      };
    }
    return object instanceof Buffer buffer
        ? restoreOf(buffer, saver)
        : restoreOfAtomic(object, saver);
  }

  /** The serial form ends: whether a Gaussian value waits, that value, the seed, an end mark. */
  private static Runnable restoreOf(Random random) {
    ByteBuffer tail = SerialForm.tail(random, 18);
    var state = new SerialForm.StandIn();
    state.haveNextNextGaussian = tail.get() != 0;
    state.nextNextGaussian = tail.getDouble();
    state.seed = tail.getLong();
    if (!state.haveNextNextGaussian) {
      return () -> random.setSeed(state.seed ^ SCRAMBLE);
    }
    byte[] form = SerialForm.bytesOf(state);
    return () -> SerialForm.reload(random, form);
  }

  private static @Nullable Runnable restoreOf(Buffer buffer, Saver saver) {
    if (buffer.hasArray()) {
      saver.follow(buffer.array());
    } else if (buffer instanceof ByteBuffer direct && !direct.isReadOnly()) {
      byte[] copy = new byte[direct.capacity()];
      direct.duplicate().clear().get(copy);
      saver.onRestore(Phase.PLAIN, () -> direct.duplicate().clear().put(copy));
    } else {
      return null;
    }
    if (buffer instanceof ByteBuffer bytes) {
      ByteOrder order = bytes.order();
      saver.onRestore(Phase.PLAIN, () -> bytes.order(order));
    }
    int mark = markOf(buffer);
    int position = buffer.position();
    int limit = buffer.limit();
    return () -> {
      buffer.clear();
      if (mark >= 0) {
        buffer.position(mark).mark();
      }
      buffer.position(position).limit(limit);
    };
  }

  private static int markOf(Buffer buffer) {
    try {
      return buffer.duplicate().reset().position();
    } catch (InvalidMarkException e) {
      return -1;
    }
  }

  private static @Nullable Runnable restoreOfAtomic(Object object, Saver saver) {
    if (object instanceof AtomicReference<?> reference) {
      return restoreOf(reference, saver);
    }
    if (object instanceof AtomicBoolean flag) {
      boolean value = flag.get();
      return () -> flag.set(value);
    }
    if (object instanceof AtomicInteger number) {
      int value = number.get();
      return () -> number.set(value);
    }
    if (object instanceof AtomicLong number) {
      long value = number.get();
      return () -> number.set(value);
    }
    if (object instanceof AtomicIntegerArray array) {
      int[] values = IntStream.range(0, array.length()).map(array::get).toArray();
      return () -> IntStream.range(0, values.length).forEach(i -> array.set(i, values[i]));
    }
    if (object instanceof AtomicLongArray array) {
      long[] values = IntStream.range(0, array.length()).mapToLong(array::get).toArray();
      return () -> IntStream.range(0, values.length).forEach(i -> array.set(i, values[i]));
    }
    if (object instanceof LongAdder adder) {
      long sum = adder.sum();
      return () -> adder.add(sum - adder.sum());
    }
    if (object instanceof DoubleAdder adder) {
      double sum = adder.sum();
      return () -> {
        adder.reset();
        adder.add(sum);
      };
    }
    return null;
  }

  private static <V> Runnable restoreOf(AtomicReference<V> reference, Saver saver) {
    V value = reference.get();
    saver.follow(value);
    return () -> reference.set(value);
  }
}
