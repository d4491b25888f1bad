package dev.zloop.bus.internal.jdk;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.SerializedLambda;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Reaches the private state of JDK objects through their serial forms. Those are specified, and
 * unlike reflection or {@code Unsafe} they need no JVM flag.
 */
final class SerialForm {
  /** Each class's own {@code readObject}, from the API that the JDK keeps for serialisers. */
  private static final ClassValue<MethodHandle> READ_OBJECT =
      new ClassValue<>() {
        @Override
        protected MethodHandle computeValue(Class<?> type) {
          try {
            // Named by reflection, since javac warns of every use and cannot be told not to.
            Class<?> api = Class.forName("sun.reflect.ReflectionFactory");
            Object factory = api.getMethod("getReflectionFactory").invoke(null);
            return (MethodHandle)
                api.getMethod("readObjectForSerialization", Class.class).invoke(factory, type);
          } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("snapshots need the JDK's module jdk.unsupported", e);
          }
        }
      };

  private SerialForm() {}

  /** The objects that this one refers to, or that it has captured if it is a lambda. */
  static List<@Nullable Object> references(Object object) {
    return write(object).references;
  }

  /** The end of an object's serial form. */
  static ByteBuffer tail(Object object, int length) {
    byte[] bytes = write(object).bytes.toByteArray();
    return ByteBuffer.wrap(Arrays.copyOfRange(bytes, bytes.length - length, bytes.length));
  }

  /**
   * An object's serial form, with the position at the end of its fields, where more data follows.
   */
  static ByteBuffer afterFields(Object object) {
    Writer out = write(object);
    return ByteBuffer.wrap(out.bytes.toByteArray()).position(out.endOfFields);
  }

  /** The serial form of a stand-in, for {@link #reload}. */
  static byte[] bytesOf(StandIn state) {
    return write(state).bytes.toByteArray();
  }

  /** Has an object read a stand-in's state as its own, in place. */
  static void reload(Object target, byte[] standIn) {
    try (var in = new Reader(standIn, target)) {
      in.readObject();
    } catch (IOException | ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }

  private static Writer write(Object object) {
    try (var out = new Writer(new ByteArrayOutputStream())) {
      out.writeObject(object);
      return out;
    } catch (IOException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Has the serial fields of {@code Random} and {@code HashMap}, and writes any further data. */
  static final class StandIn implements Serializable {
    private static final long serialVersionUID = 1;

    long seed;
    double nextNextGaussian;
    boolean haveNextNextGaussian;
    float loadFactor;
    transient int[] data = {};

    private void writeObject(ObjectOutputStream out) throws IOException {
      out.defaultWriteObject();
      for (int word : data) {
        out.writeInt(word);
      }
    }

    private void readObject(ObjectInputStream in) throws IOException {
      Object target = ((Reader) in).target;
      try {
        Objects.requireNonNull(READ_OBJECT.get(target.getClass())).invoke(target, in);
      } catch (Throwable e) {
        throw new IOException(e);
      }
    }
  }

  private static final class Reader extends ObjectInputStream {
    final Object target;

    Reader(byte[] bytes, Object target) throws IOException {
      super(new ByteArrayInputStream(bytes));
      this.target = target;
    }
  }

  /** Writes one object, and notes those that it refers to instead of writing them. */
  private static final class Writer extends ObjectOutputStream {
    final ByteArrayOutputStream bytes;
    final List<@Nullable Object> references = new ArrayList<>();
    int endOfFields;
    private boolean started;

    Writer(ByteArrayOutputStream bytes) throws IOException {
      super(bytes);
      this.bytes = bytes;
      enableReplaceObject(true);
    }

    @Override
    public void writeInt(int value) throws IOException {
      if (endOfFields == 0) {
        flush();
        endOfFields = bytes.size();
      }
      super.writeInt(value);
    }

    @Override
    protected @Nullable Object replaceObject(Object object) {
      if (object instanceof SerializedLambda lambda) {
        for (int i = 0; i < lambda.getCapturedArgCount(); i++) {
          references.add(lambda.getCapturedArg(i));
        }
      } else if (started) {
        references.add(object);
      } else {
        started = true;
        return object;
      }
      return null;
    }
  }
}
