package dev.zloop.bench.internal.check.judge;

import java.util.Locale;

/** The kinds of finding. Where several explain one run, the first in this order is given. */
public enum Hazard {
  LOST_UPDATE("lost update", "reads", "writes back"),
  READ_THEN_CLEAR("read and then clear", "reads", "writes"),
  CHECK_THEN_SET("check and then set", "tests", "writes"),
  DOUBLE_FETCH("double fetch", "reads", "reads"),
  OVERWRITTEN_VALUE("overwritten value", "writes", "reads back"),
  REGISTER_WINDOW("moved register window", "selects", "uses"),
  INTERMEDIATE_VALUE("intermediate value", "writes", "writes"),
  TORN_READ("torn read", "reads", "reads"),
  EARLY_PUBLISH("early publication", "writes", "gets to"),
  TORN_WRITE("torn write", "writes", "writes"),
  USE_BEFORE_INIT("use before initialisation", "", "initialises"),
  LOST_WAKEUP("lost wake-up after a test", "tests", ""),
  LOST_EVENT("event lost in an update", "writes back", ""),
  HANDLER_HANG("hang on account", "has left", ""),
  CRASH("crash on account", "accesses", "would access"),
  RE_ENTRY("", "", ""),
  STACK_OVERFLOW("", "", "");

  private final String description;
  private final String first;
  private final String second;

  Hazard(String description, String first, String second) {
    this.description = description;
    this.first = first;
    this.second = second;
  }

  /** Such as {@code lost-update}. */
  public String identity() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** What can be followed by "of" and a variable. */
  public String description() {
    return description;
  }

  /** What the interrupted code does before the handler runs. */
  public String first() {
    return first;
  }

  /** What it does afterwards. */
  public String second() {
    return second;
  }
}
