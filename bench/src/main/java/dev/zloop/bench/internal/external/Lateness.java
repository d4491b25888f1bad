package dev.zloop.bench.internal.external;

import java.util.EnumSet;
import java.util.Set;

/** Tells a run that is too slow from one that was held up once, as by a peer or by Ctrl-Z. */
final class Lateness {
  private static final long NOTICEABLE_NANOS = 250_000_000;

  /** What the user is to be told. */
  enum News {
    NONE,
    HELD_UP,
    TOO_SLOW
  }

  private final Set<News> told = EnumSet.noneOf(News.class);
  private long lastLag;

  /** The part of the lag that is left of a hold-up. */
  private long explained;

  /** Takes each slice's lag in nanoseconds, and gives each kind of news at most once. */
  News after(long lag) {
    boolean heldUp = lag - lastLag > NOTICEABLE_NANOS && lastLag <= NOTICEABLE_NANOS;
    lastLag = lag;
    explained = heldUp ? lag : Math.min(explained, lag);
    News news = lag - explained > NOTICEABLE_NANOS ? News.TOO_SLOW : News.NONE;
    news = heldUp ? News.HELD_UP : news;
    return news != News.NONE && told.add(news) ? news : News.NONE;
  }
}
