package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.debug.control.Debugger;
import dev.zloop.bench.internal.debug.control.Filter;
import dev.zloop.bench.internal.debug.control.Trigger;
import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bus.InputException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.lsp4j.debug.Capabilities;
import org.eclipse.lsp4j.debug.ConfigurationDoneArguments;
import org.eclipse.lsp4j.debug.ContinueArguments;
import org.eclipse.lsp4j.debug.ContinueResponse;
import org.eclipse.lsp4j.debug.DataBreakpointInfoArguments;
import org.eclipse.lsp4j.debug.DataBreakpointInfoResponse;
import org.eclipse.lsp4j.debug.DisassembleArguments;
import org.eclipse.lsp4j.debug.DisassembleResponse;
import org.eclipse.lsp4j.debug.DisconnectArguments;
import org.eclipse.lsp4j.debug.EvaluateArguments;
import org.eclipse.lsp4j.debug.EvaluateArgumentsContext;
import org.eclipse.lsp4j.debug.EvaluateResponse;
import org.eclipse.lsp4j.debug.ExceptionBreakMode;
import org.eclipse.lsp4j.debug.ExceptionBreakpointsFilter;
import org.eclipse.lsp4j.debug.ExceptionInfoArguments;
import org.eclipse.lsp4j.debug.ExceptionInfoResponse;
import org.eclipse.lsp4j.debug.InitializeRequestArguments;
import org.eclipse.lsp4j.debug.InvalidatedEventArguments;
import org.eclipse.lsp4j.debug.NextArguments;
import org.eclipse.lsp4j.debug.PauseArguments;
import org.eclipse.lsp4j.debug.ReadMemoryArguments;
import org.eclipse.lsp4j.debug.ReadMemoryResponse;
import org.eclipse.lsp4j.debug.ReverseContinueArguments;
import org.eclipse.lsp4j.debug.ScopesArguments;
import org.eclipse.lsp4j.debug.ScopesResponse;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetExpressionArguments;
import org.eclipse.lsp4j.debug.SetExpressionResponse;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetVariableArguments;
import org.eclipse.lsp4j.debug.SetVariableResponse;
import org.eclipse.lsp4j.debug.SourceArguments;
import org.eclipse.lsp4j.debug.SourceResponse;
import org.eclipse.lsp4j.debug.StackTraceArguments;
import org.eclipse.lsp4j.debug.StackTraceResponse;
import org.eclipse.lsp4j.debug.StepBackArguments;
import org.eclipse.lsp4j.debug.StepInArguments;
import org.eclipse.lsp4j.debug.StepOutArguments;
import org.eclipse.lsp4j.debug.SteppingGranularity;
import org.eclipse.lsp4j.debug.TerminateArguments;
import org.eclipse.lsp4j.debug.Thread;
import org.eclipse.lsp4j.debug.ThreadsResponse;
import org.eclipse.lsp4j.debug.VariablesArguments;
import org.eclipse.lsp4j.debug.VariablesResponse;
import org.eclipse.lsp4j.debug.WriteMemoryArguments;
import org.eclipse.lsp4j.debug.WriteMemoryResponse;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.jspecify.annotations.Nullable;

/**
 * Takes each request of the protocol to the class that answers it. All run on the thread that owns
 * the simulation, and one that is refused throws an InputException. It is public for lsp4j.
 */
public final class Adapter implements IDebugProtocolServer {
  private record Launched(
      Session session,
      BreakpointRequests breakpoints,
      VariableRequests variables,
      MemoryRequests memory,
      ConsoleCommands commands) {}

  private final Function<List<String>, Config> parser;
  private final Mailbox mailbox;
  private final Cancellation cancellation;
  private final CompletableFuture<Void> disconnected = new CompletableFuture<>();
  private Notation notation = new Notation(new InitializeRequestArguments());
  private boolean redraws;
  private @Nullable IDebugProtocolClient client;
  private @Nullable Launched launched;

  Adapter(Function<List<String>, Config> parser, Mailbox mailbox, Cancellation cancellation) {
    this.parser = parser;
    this.mailbox = mailbox;
    this.cancellation = cancellation;
  }

  /** Answers requests until the client disconnects or goes away. */
  void serve(IDebugProtocolClient remote) {
    client = remote;
    try {
      while (!mailbox.isDone()) {
        mailbox.handleNext();
        if (launched != null) {
          if (session().takeEdited() && redraws) {
            remote.invalidated(new InvalidatedEventArguments());
          }
          session().move();
        }
      }
      if (launched != null) {
        session().quit();
        session().move();
      }
    } finally {
      if (launched != null) {
        session().close();
      }
    }
    disconnected.complete(null);
  }

  @Override
  public CompletableFuture<Capabilities> initialize(InitializeRequestArguments request) {
    notation = new Notation(request);
    redraws = Boolean.TRUE.equals(request.getSupportsInvalidatedEvent());
    return CompletableFuture.completedFuture(capabilities());
  }

  @Override
  public CompletableFuture<Void> launch(Map<String, Object> request) {
    if (launched != null) {
      throw new InputException("a bench has already been launched");
    }
    Launch launch = Launch.read(request);
    var session = new Session(launch, parser.apply(launch.args()), client(), mailbox, cancellation);
    var variables = new VariableRequests(session, notation);
    launched =
        new Launched(
            session,
            new BreakpointRequests(session, notation),
            variables,
            new MemoryRequests(session, notation),
            new ConsoleCommands(session, variables));
    client().initialized();
    return done();
  }

  @Override
  public CompletableFuture<Void> configurationDone(ConfigurationDoneArguments request) {
    session().start();
    return done();
  }

  @Override
  public CompletableFuture<Void> terminate(TerminateArguments request) {
    session().quit();
    return done();
  }

  @Override
  public CompletableFuture<Void> disconnect(DisconnectArguments request) {
    mailbox.close();
    // The client may end this process once it has the answer, so that waits for the outputs.
    return disconnected;
  }

  @Override
  public CompletableFuture<SetBreakpointsResponse> setBreakpoints(SetBreakpointsArguments request) {
    return CompletableFuture.completedFuture(launched().breakpoints().setLines(request));
  }

  @Override
  public CompletableFuture<SetFunctionBreakpointsResponse> setFunctionBreakpoints(
      SetFunctionBreakpointsArguments request) {
    return CompletableFuture.completedFuture(launched().breakpoints().setFunctions(request));
  }

  @Override
  public CompletableFuture<SetInstructionBreakpointsResponse> setInstructionBreakpoints(
      SetInstructionBreakpointsArguments request) {
    return CompletableFuture.completedFuture(launched().breakpoints().setInstructions(request));
  }

  @Override
  public CompletableFuture<SetExceptionBreakpointsResponse> setExceptionBreakpoints(
      SetExceptionBreakpointsArguments request) {
    return CompletableFuture.completedFuture(launched().breakpoints().setFilters(request));
  }

  @Override
  public CompletableFuture<SetDataBreakpointsResponse> setDataBreakpoints(
      SetDataBreakpointsArguments request) {
    return CompletableFuture.completedFuture(launched().breakpoints().setData(request));
  }

  @Override
  public CompletableFuture<DataBreakpointInfoResponse> dataBreakpointInfo(
      DataBreakpointInfoArguments request) {
    Launched parts = settled();
    return CompletableFuture.completedFuture(
        parts.breakpoints().offerData(() -> parts.variables().find(request)));
  }

  @Override
  public CompletableFuture<ContinueResponse> continue_(ContinueArguments request) {
    session().plan(Debugger::resume);
    var response = new ContinueResponse();
    response.setAllThreadsContinued(true);
    return CompletableFuture.completedFuture(response);
  }

  @Override
  public CompletableFuture<Void> next(NextArguments request) {
    session()
        .plan(
            debugger ->
                debugger.step(
                    ecu(request.getThreadId()), isByLine(request.getGranularity()), false));
    return done();
  }

  @Override
  public CompletableFuture<Void> stepIn(StepInArguments request) {
    session()
        .plan(
            debugger ->
                debugger.step(
                    ecu(request.getThreadId()), isByLine(request.getGranularity()), true));
    return done();
  }

  @Override
  public CompletableFuture<Void> stepOut(StepOutArguments request) {
    session().plan(debugger -> debugger.stepOut(ecu(request.getThreadId())));
    return done();
  }

  @Override
  public CompletableFuture<Void> stepBack(StepBackArguments request) {
    session()
        .plan(
            debugger ->
                debugger.stepBack(ecu(request.getThreadId()), isByLine(request.getGranularity())));
    return done();
  }

  @Override
  public CompletableFuture<Void> reverseContinue(ReverseContinueArguments request) {
    session().plan(Debugger::reverse);
    return done();
  }

  @Override
  public CompletableFuture<Void> pause(PauseArguments request) {
    session().pause();
    return done();
  }

  @Override
  public CompletableFuture<ThreadsResponse> threads() {
    List<EcuView> ecus = launched == null ? List.of() : session().ecus();
    var response = new ThreadsResponse();
    response.setThreads(ecus.stream().map(Adapter::thread).toArray(Thread[]::new));
    return CompletableFuture.completedFuture(response);
  }

  @Override
  public CompletableFuture<StackTraceResponse> stackTrace(StackTraceArguments request) {
    return CompletableFuture.completedFuture(settled().variables().stackTrace(request));
  }

  @Override
  public CompletableFuture<ScopesResponse> scopes(ScopesArguments request) {
    return CompletableFuture.completedFuture(settled().variables().scopes(request));
  }

  @Override
  public CompletableFuture<VariablesResponse> variables(VariablesArguments request) {
    return CompletableFuture.completedFuture(settled().variables().variables(request));
  }

  @Override
  public CompletableFuture<SetVariableResponse> setVariable(SetVariableArguments request) {
    return CompletableFuture.completedFuture(settled().variables().setVariable(request));
  }

  @Override
  public CompletableFuture<SetExpressionResponse> setExpression(SetExpressionArguments request) {
    return CompletableFuture.completedFuture(settled().variables().setExpression(request));
  }

  @Override
  public CompletableFuture<EvaluateResponse> evaluate(EvaluateArguments request) {
    Launched parts = settled();
    String text = Objects.requireNonNullElse(request.getExpression(), "");
    // A hover or a watch must change nothing.
    Optional<EvaluateResponse> command =
        EvaluateArgumentsContext.REPL.equals(request.getContext())
            ? parts.commands().perform(text, request.getFrameId())
            : Optional.empty();
    return CompletableFuture.completedFuture(
        command.orElseGet(
            () ->
                parts
                    .variables()
                    .describe(
                        parts.variables().find(null, text, request.getFrameId()),
                        request.getFormat())));
  }

  @Override
  public CompletableFuture<ReadMemoryResponse> readMemory(ReadMemoryArguments request) {
    return CompletableFuture.completedFuture(settled().memory().read(request));
  }

  @Override
  public CompletableFuture<WriteMemoryResponse> writeMemory(WriteMemoryArguments request) {
    return CompletableFuture.completedFuture(settled().memory().write(request));
  }

  @Override
  public CompletableFuture<DisassembleResponse> disassemble(DisassembleArguments request) {
    return CompletableFuture.completedFuture(settled().memory().disassemble(request));
  }

  @Override
  public CompletableFuture<ExceptionInfoResponse> exceptionInfo(ExceptionInfoArguments request) {
    Trigger stop =
        session()
            .lastStop()
            .filter(trigger -> trigger.reason() == Trigger.Reason.EXCEPTION)
            .orElseThrow(() -> new InputException("the last stop was at no exception"));
    var response = new ExceptionInfoResponse();
    response.setExceptionId(stop.title());
    response.setDescription(stop.detail());
    response.setBreakMode(ExceptionBreakMode.ALWAYS);
    return CompletableFuture.completedFuture(response);
  }

  @Override
  public CompletableFuture<SourceResponse> source(SourceArguments request) {
    throw new InputException(
        "the file was not found; add \"--sources\" and its folder to \"args\"");
  }

  private static Capabilities capabilities() {
    var can = new Capabilities();
    can.setSupportsConfigurationDoneRequest(true);
    can.setSupportsTerminateRequest(true);
    can.setSupportsStepBack(true);
    can.setSupportsSteppingGranularity(true);
    can.setSupportsConditionalBreakpoints(true);
    can.setSupportsLogPoints(true);
    can.setSupportsFunctionBreakpoints(true);
    can.setSupportsInstructionBreakpoints(true);
    can.setSupportsDataBreakpoints(true);
    can.setSupportsDataBreakpointBytes(true);
    can.setSupportsExceptionFilterOptions(true);
    can.setSupportsExceptionInfoRequest(true);
    can.setSupportsEvaluateForHovers(true);
    can.setSupportsSetVariable(true);
    can.setSupportsSetExpression(true);
    can.setSupportsValueFormattingOptions(true);
    can.setSupportsReadMemoryRequest(true);
    can.setSupportsWriteMemoryRequest(true);
    can.setSupportsDisassembleRequest(true);
    can.setExceptionBreakpointFilters(
        Stream.of(Filter.values()).map(Adapter::filter).toArray(ExceptionBreakpointsFilter[]::new));
    return can;
  }

  private static ExceptionBreakpointsFilter filter(Filter filter) {
    var offer = new ExceptionBreakpointsFilter();
    offer.setFilter(filter.id());
    offer.setLabel(filter.label());
    offer.setDefault_(filter.isOnByDefault());
    if (filter == Filter.INTERRUPT) {
      offer.setSupportsCondition(true);
      offer.setConditionDescription("Vectors, such as tim0ch0, sci0");
    }
    return offer;
  }

  private static Thread thread(EcuView ecu) {
    var thread = new Thread();
    thread.setId(ecu.index() + 1);
    thread.setName(ecu.name());
    return thread;
  }

  private static boolean isByLine(@Nullable SteppingGranularity granularity) {
    return granularity != SteppingGranularity.INSTRUCTION;
  }

  private static CompletableFuture<Void> done() {
    return CompletableFuture.completedFuture(null);
  }

  private int ecu(int threadId) {
    return session().thread(threadId).index();
  }

  private IDebugProtocolClient client() {
    return Objects.requireNonNull(client);
  }

  private Launched launched() {
    if (launched == null) {
      throw new InputException("no bench has been launched");
    }
    return launched;
  }

  private Launched settled() {
    session().requireSettled();
    return launched();
  }

  private Session session() {
    return launched().session();
  }
}
