package dev.zloop.cli.internal.surface;

import dev.zloop.bus.internal.api.Internal;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The signatures that code in another package can see. */
public final class JavaSurface {
  private static final int VISIBLE = Modifier.PUBLIC | Modifier.PROTECTED;

  private final List<String> lines = new ArrayList<>();

  private JavaSurface() {}

  /**
   * @param ours the interfaces that only zloop implements, which may therefore gain methods
   */
  public static Surface of(Collection<Class<?>> types, Set<Class<?>> ours) {
    var surface = new JavaSurface();
    types.stream()
        .filter(JavaSurface::isVisible)
        .forEach(type -> surface.add(type, !ours.contains(type)));
    return Surface.of(surface.lines);
  }

  private void add(Class<?> type, boolean usersImplement) {
    String owner = type.getName();
    lines.add(owner);
    lines.add(owner + " is " + kind(type) + variables(type.getTypeParameters()));
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(parent -> !List.of(Object.class, Record.class).contains(parent) && !type.isEnum())
        .forEach(parent -> lines.add(owner + " extends " + parent.getTypeName()));
    for (Field field : type.getFields()) {
      lines.add(owner + " field " + describe(field));
    }
    Stream.concat(Stream.of(type.getDeclaredConstructors()), Stream.of(type.getDeclaredMethods()))
        .filter(member -> (member.getModifiers() & VISIBLE) != 0 && !member.isSynthetic())
        .filter(member -> !member.isAnnotationPresent(Internal.class))
        .filter(member -> !member.getName().matches("equals|hashCode|toString"))
        .filter(member -> !(type.isEnum() && member.getName().matches("values|valueOf")))
        .forEach(member -> lines.add(owner + " " + describe(member)));
    for (Method method : type.getMethods()) {
      if (usersImplement && Modifier.isAbstract(method.getModifiers())) {
        lines.add(owner + Surface.REQUIRES + describe(method));
      }
    }
  }

  private static boolean isVisible(Class<?> type) {
    Class<?> outer = type.getEnclosingClass();
    return (type.getModifiers() & VISIBLE) != 0 && (outer == null || isVisible(outer));
  }

  private static String kind(Class<?> type) {
    if (type.isEnum() || type.isRecord()) {
      return type.isEnum() ? "enum" : "record";
    }
    return (type.isSealed() ? "sealed " : "")
        + (type.isInterface() ? "interface" : Modifier.toString(type.getModifiers()) + " class");
  }

  /** A constant's value is compiled into users' code, so it is part of the signature. */
  private static String describe(Field field) {
    String text = field.getName() + ": " + name(field.getAnnotatedType()) + traits(field);
    boolean isSimple = field.getType().isPrimitive() || field.getType() == String.class;
    try {
      return isSimple && Modifier.isStatic(field.getModifiers())
          ? text + " = " + field.get(null)
          : text;
    } catch (IllegalAccessException e) {
      throw new IllegalStateException(e);
    }
  }

  private static String describe(Executable member) {
    String parameters =
        Stream.of(member.getAnnotatedParameterTypes())
            .map(JavaSurface::name)
            .collect(Collectors.joining(", "));
    return (member instanceof Method ? "method " + member.getName() : "constructor")
        + variables(member.getTypeParameters())
        + "("
        + (member.isVarArgs() ? parameters.replaceFirst("\\[]$", "...") : parameters)
        + ")"
        + (member instanceof Method ? ": " + name(member.getAnnotatedReturnType()) : "")
        + Stream.of(member.getGenericExceptionTypes())
            .map(thrown -> " throws " + thrown.getTypeName())
            .collect(Collectors.joining())
        + traits(member);
  }

  private static String traits(Member member) {
    int shown = Modifier.PROTECTED | Modifier.STATIC | Modifier.FINAL;
    String words = Modifier.toString(member.getModifiers() & shown);
    return words.isEmpty() ? "" : ", " + words;
  }

  private static String name(AnnotatedType type) {
    return type.getType().getTypeName() + (type.isAnnotationPresent(Nullable.class) ? "?" : "");
  }

  private static String variables(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables)
            .map(JavaSurface::bounded)
            .collect(Collectors.joining(", ", "<", ">"));
  }

  private static String bounded(TypeVariable<?> variable) {
    return variable.getName()
        + Stream.of(variable.getBounds())
            .filter(bound -> bound != Object.class)
            .map(Type::getTypeName)
            .map(bound -> " extends " + bound)
            .collect(Collectors.joining());
  }
}
