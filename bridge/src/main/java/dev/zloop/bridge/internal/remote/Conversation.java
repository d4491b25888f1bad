package dev.zloop.bridge.internal.remote;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.Countdown;
import dev.zloop.bus.DirectMemory;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.ModelWarnings;
import dev.zloop.bus.internal.Slot;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.End;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.ModelKind;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Resume;
import dev.zloop.proto.v1.Transfer;
import java.time.Duration;
import java.util.List;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/** One model's requests and replies, with the checks that apply to every kind of model. */
final class Conversation {
  /** More wake-ups, steps or pauses than this at one time are an endless loop. */
  private static final int MAX_AT_ONE_TIME = 100_000;

  /** From this many on, the timeout applies to them too. */
  private static final int MANY_AT_ONE_TIME = 64;

  private final Slot slot;
  private final Transport transport;
  private final Duration timeout;
  private ModelWarnings warnings;
  private final StateNumbers stateNumbers = new StateNumbers();
  private @Nullable BridgeException failure;
  private boolean greeted;
  private boolean ended;
  private boolean canSave;
  private int restores;

  Conversation(Slot slot, Transport transport, Duration timeout) {
    this.slot = slot;
    this.transport = transport;
    this.timeout = timeout;
    warnings = new ModelWarnings(slot, "");
  }

  /** Adds what the model did while it was being constructed to {@code effects}. */
  Description greet(RemoteOptions options, List<Effect> effects) {
    Hello.Builder hello =
        Hello.newBuilder()
            .setVersion(Protocol.VERSION)
            .setName(slot.name())
            .setType(options.type())
            .addAllSettings(SettingsTree.flatten(slot.takeSettings()))
            .setSpecialMode(slot.specialMode())
            .setStep(options.step());
    Reply reply = exchange(request().setHello(hello));
    effects.addAll(reply.getEffectsList());
    for (var stall = new Stall("pauses"); isPaused(reply); stall.count()) {
      reply = exchange(resume(reply));
      effects.addAll(reply.getEffectsList());
    }
    if (!reply.hasDescription()) {
      throw fail("it did not answer the hello with a description");
    }
    Description description = reply.getDescription();
    if (description.getVersion() != Protocol.VERSION) {
      throw fail(Protocol.versionMismatch("it", description.getVersion()));
    }
    if (description.getKind() != ModelKind.MODEL_KIND_PLANT
        && description.getKind() != ModelKind.MODEL_KIND_PERIPHERAL) {
      throw fail("it describes itself as neither a peripheral nor a plant");
    }
    if (!options.type().isEmpty() && !options.type().equalsIgnoreCase(description.getType())) {
      throw fail(
          "it is of type \""
              + PeerText.printable(description.getType())
              + "\", not \""
              + options.type()
              + "\"");
    }
    if (description.getKind() == ModelKind.MODEL_KIND_PLANT) {
      warnings = new ModelWarnings(slot, slot.name() + ": ");
    }
    canSave = description.getCanSave() || transport.isReplay();
    greeted = true;
    return description;
  }

  Slot slot() {
    return slot;
  }

  /** Throws if the peer has failed, or has gone since its last reply. */
  void check() {
    if (failure != null) {
      throw failure;
    }
    try {
      if (!ended) {
        transport.check();
      }
    } catch (BridgeException e) {
      throw fail(String.valueOf(e.getMessage()), e);
    }
  }

  Request.Builder request() {
    return Request.newBuilder().setTime(slot.now());
  }

  Reply exchange(Request.Builder request) {
    if (failure != null) {
      throw failure;
    }
    Reply reply;
    try {
      reply = transport.exchange(request.build());
    } catch (BridgeException e) {
      throw fail(String.valueOf(e.getMessage()), e);
    }
    if (reply.hasFailure()) {
      String message = PeerText.printable(reply.getFailure().getMessage());
      if (reply.getFailure().getBadInput() && !greeted) {
        throw new InputException("model " + slot.name() + ": " + message);
      }
      throw fail(message.isEmpty() ? "it failed and gave no reason" : message);
    }
    if (greeted && reply.hasDescription()) {
      throw fail("it sent a second description");
    }
    if (reply.hasRefusal() && !request.hasSave()) {
      throw fail("it refused a request that was not a save");
    }
    if (!reply.getUnknownFields().isEmpty()) {
      throw fail("its reply has a field that is not in protocol version " + Protocol.VERSION);
    }
    long latest = request.hasStep() ? request.getStep().getEnd() : request.getTime();
    if (reply.getTime() < request.getTime()) {
      throw fail(
          "it replied with a time in the past: "
              + reply.getTime()
              + " ps, to a request at "
              + request.getTime()
              + " ps");
    }
    if (reply.getTime() > latest) {
      throw fail(
          "it replied with the time "
              + reply.getTime()
              + " ps, but was not to go beyond "
              + latest
              + " ps");
    }
    return reply;
  }

  static boolean isPaused(Reply reply) {
    return reply.hasPause() || reply.hasMemoryRead() || reply.hasMemoryWrite();
  }

  /** Makes the memory access that a paused reply asks for, if it asks for one. */
  Request.Builder resume(Reply paused) {
    Resume.Builder resume = Resume.newBuilder();
    if (!paused.hasPause()) {
      Transfer access = paused.hasMemoryRead() ? paused.getMemoryRead() : paused.getMemoryWrite();
      if (access.getSize() < 1 || access.getSize() > Integer.BYTES) {
        throw fail(
            "it asked for "
                + Integer.toUnsignedString(access.getSize())
                + " bytes of memory; an access has 1 to 4");
      }
      DirectMemory memory = slot.memory();
      if (paused.hasMemoryRead()) {
        OptionalInt data = memory.read(access.getAddress(), access.getSize());
        resume.setData(data.orElse(0)).setRefused(data.isEmpty());
      } else {
        resume.setRefused(!memory.write(access.getAddress(), access.getSize(), access.getData()));
      }
      resume.setUncorrectable(memory.failedEcc());
    }
    return request().setResume(resume);
  }

  void warn(String message) {
    warnings.accept(PeerText.printable(message));
  }

  boolean canSave() {
    return canSave;
  }

  /** Has the model keep its state, and returns what takes it back there. */
  Runnable save() {
    if (transport.isReplay()) {
      BridgeException savedFailure = failure;
      boolean savedEnded = ended;
      return () -> {
        restores++;
        failure = savedFailure;
        ended = savedEnded;
      };
    }
    if (!canSave) {
      throw cannotSave("it does not offer that");
    }
    StateNumbers.State state =
        stateNumbers
            .take()
            .orElseThrow(() -> cannotSave(Protocol.MAX_SAVED_STATES + " of its states are in use"));
    Request.Builder save = request().setSave(state.number());
    Reply reply = exchangeState(save);
    if (reply.hasRefusal()) {
      throw cannotSave(PeerText.printable(reply.getRefusal()));
    }
    long time = save.getTime();
    return () -> {
      restores++;
      exchangeState(Request.newBuilder().setTime(time).setRestore(state.number()));
    };
  }

  private Reply exchangeState(Request.Builder request) {
    if (ended && failure == null) {
      throw cannotSave("its run has finished");
    }
    Reply reply = exchange(request);
    if (isPaused(reply)
        || reply.getEffectsList().stream().anyMatch(effect -> !effect.hasWarning())) {
      throw fail("a save or restore has no effects but warnings, and does not pause");
    }
    reply.getEffectsList().forEach(effect -> warn(effect.getWarning()));
    return reply;
  }

  private InputException cannotSave(String reason) {
    return new InputException(
        "the state of the model " + slot.name() + " cannot be saved and restored: " + reason);
  }

  /** Whether requests can still be made. */
  boolean isOpen() {
    return failure == null && !ended;
  }

  boolean failedWith(BridgeException exception) {
    return failure == exception;
  }

  void end() {
    if (isOpen()) {
      ended = true;
      for (Effect effect : exchange(request().setEnd(End.getDefaultInstance())).getEffectsList()) {
        if (effect.hasWarning()) {
          warn(effect.getWarning());
        }
      }
    }
  }

  void close() {
    ended = true;
    transport.close();
  }

  /** Ends the conversation, and gives the exception to throw. */
  BridgeException fail(String cause) {
    return fail(cause, null);
  }

  private BridgeException fail(String cause, @Nullable BridgeException origin) {
    if (failure == null) {
      String when = greeted ? " failed at " + Time.format(slot.now()) : "";
      failure = new BridgeException("model " + slot.name() + when + ": " + cause, origin);
      transport.close();
    }
    return failure;
  }

  /** Notices a model that keeps on doing one thing while virtual time stands still. */
  final class Stall {
    private final String activity;
    private long time = -1;
    private int restoresSeen;
    private int count;
    private long since;
    private Countdown countdown = new Countdown(timeout);

    Stall(String activity) {
      this.activity = activity;
    }

    void count() {
      if (time != slot.now() || restoresSeen != restores) {
        restoresSeen = restores;
        time = slot.now();
        count = 0;
      } else if (++count == MANY_AT_ONE_TIME) {
        since = System.nanoTime();
        countdown = new Countdown(timeout);
      } else if (count > MANY_AT_ONE_TIME) {
        long now = System.nanoTime();
        countdown.spend(now - since);
        since = now;
        if (count > MAX_AT_ONE_TIME || countdown.isOver()) {
          throw fail("it " + activity + " again and again without letting time advance");
        }
      }
    }
  }
}
