package dev.zloop.bench.internal.debug;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.debug.control.ExceptionStops;
import dev.zloop.bench.internal.debug.control.Filter;
import dev.zloop.bench.internal.debug.control.Trigger.Reason;
import dev.zloop.bench.internal.debug.control.UserBreakpoints;
import dev.zloop.bench.internal.debug.control.UserBreakpoints.Action;
import dev.zloop.bench.internal.debug.control.UserBreakpoints.Site;
import dev.zloop.bench.internal.debug.view.EcuView;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.debug.SourceFile;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.place.Place;
import dev.zloop.ecu.internal.place.Variable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.eclipse.lsp4j.debug.Breakpoint;
import org.eclipse.lsp4j.debug.BreakpointNotVerifiedReason;
import org.eclipse.lsp4j.debug.DataBreakpoint;
import org.eclipse.lsp4j.debug.DataBreakpointAccessType;
import org.eclipse.lsp4j.debug.DataBreakpointInfoResponse;
import org.eclipse.lsp4j.debug.FunctionBreakpoint;
import org.eclipse.lsp4j.debug.InstructionBreakpoint;
import org.eclipse.lsp4j.debug.SetBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetDataBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetDataBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetExceptionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetFunctionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsArguments;
import org.eclipse.lsp4j.debug.SetInstructionBreakpointsResponse;
import org.eclipse.lsp4j.debug.SourceBreakpoint;
import org.jspecify.annotations.Nullable;

/** The requests that set breakpoints. One that cannot be set says why, and spoils no other. */
final class BreakpointRequests {
  private static final String FUNCTIONS = "functions";
  private static final String INSTRUCTIONS = "instructions";
  private static final String DATA = "data";

  private record Data(EcuView ecu, Variable variable) {}

  private final Session session;
  private final Notation notation;
  private final UserBreakpoints breakpoints;

  /** The variables that the client has asked about, by the id that it was given. */
  private final Map<String, Data> offered = new HashMap<>();

  BreakpointRequests(Session session, Notation notation) {
    this.session = session;
    this.notation = notation;
    breakpoints = session.debugger().breakpoints();
  }

  SetBreakpointsResponse setLines(SetBreakpointsArguments request) {
    String path = Notation.path(request.getSource());
    var response = new SetBreakpointsResponse();
    response.setBreakpoints(
        replace(
            "file " + path,
            request.getBreakpoints(),
            (asked, answer) -> addLine(path, asked, answer)));
    return response;
  }

  /** It is set in every ECU whose firmware has the file. */
  private void addLine(String path, SourceBreakpoint asked, Breakpoint answer) {
    answer.setLine(asked.getLine());
    List<Site> sites = new ArrayList<>();
    boolean isKnown = false;
    for (EcuView ecu : session.ecus()) {
      DebugInfo info = ecu.chip().images().debugInfo();
      for (SourceFile file : files(ecu, path)) {
        isKnown = true;
        SourceLine line =
            info.lines()
                .atOrAfter(new SourceLine(file, notation.lineNumber(asked.getLine())))
                .orElse(null);
        if (line != null) {
          List<Integer> addresses = starts(info, line);
          sites.add(new Site(ecu, addresses));
          answer.setLine(notation.line(info.lines().nearestLine(addresses.get(0)).orElse(line)));
        }
      }
    }
    if (sites.isEmpty()) {
      throw new InputException(
          isKnown
              ? "the firmware has no code at or after this line"
              : "the firmware has no code from this file; if it should, --sources says where its sources are");
    }
    Action action = action(asked.getCondition(), asked.getHitCondition(), asked.getLogMessage());
    answer.setId(breakpoints.addCode("file " + path, Reason.BREAKPOINT, sites, action));
  }

  /** A path that is no file here may be the build's own, or the end of it. */
  private static List<SourceFile> files(EcuView ecu, String path) {
    Set<SourceFile> all = ecu.chip().images().debugInfo().lines().files();
    Path local = Path.of(path);
    return Files.exists(local)
        ? ecu.chip().sources().filesAt(local, all)
        : all.stream().filter(file -> file.isCalled(path)).toList();
  }

  /**
   * Where the line is entered. A run of it that goes on from its previous one is not a new start.
   */
  private static List<Integer> starts(DebugInfo info, SourceLine line) {
    List<Integer> all = info.lines().addresses(line);
    return all.stream()
        .filter(
            address ->
                address.equals(all.get(0))
                    || !info.lines().nearestLine(address - 1).equals(Optional.of(line)))
        .map(address -> afterPrologue(info, address))
        .distinct()
        .toList();
  }

  /** Before that, the parameters are not in their places. */
  private static int afterPrologue(DebugInfo info, int address) {
    return Math.max(address, info.functionAt(address).map(Subprogram::body).orElse(address));
  }

  SetFunctionBreakpointsResponse setFunctions(SetFunctionBreakpointsArguments request) {
    var response = new SetFunctionBreakpointsResponse();
    response.setBreakpoints(replace(FUNCTIONS, request.getBreakpoints(), this::addFunction));
    return response;
  }

  /** It takes any place. Without an ECU's name before it, it is set in all that have the place. */
  private void addFunction(FunctionBreakpoint asked, Breakpoint answer) {
    String name = Objects.requireNonNullElse(asked.getName(), "").strip();
    List<Site> sites = new ArrayList<>();
    List<InputException> refusals = new ArrayList<>();
    Optional<EcuView> named = session.ecuBefore(name);
    for (EcuView ecu : named.map(List::of).orElse(session.ecus())) {
      String place = named.isPresent() ? name.substring(name.indexOf('.') + 1) : name;
      try {
        sites.add(new Site(ecu, entries(ecu.chip(), place)));
      } catch (InputException e) {
        refusals.add(e);
      }
    }
    if (sites.isEmpty()) {
      throw refusals.get(0);
    }
    answer.setId(
        breakpoints.addCode(
            FUNCTIONS,
            Reason.FUNCTION_BREAKPOINT,
            sites,
            action(asked.getCondition(), asked.getHitCondition(), null)));
    locate(answer, sites.get(0));
  }

  /** A name stands for every function that has it, as a bootloader's and its application's main. */
  private static List<Integer> entries(Chip chip, String place) {
    DebugInfo info = chip.images().debugInfo();
    List<Integer> bodies =
        info.functions().stream()
            .filter(each -> each.name().equals(place))
            .map(Subprogram::body)
            .toList();
    if (!bodies.isEmpty()) {
      return bodies;
    }
    Place found = chip.place(place);
    boolean isExact = found.isConstant() || place.contains("+");
    return found.addresses().stream()
        .map(address -> isExact ? address : afterPrologue(info, address))
        .distinct()
        .toList();
  }

  SetInstructionBreakpointsResponse setInstructions(SetInstructionBreakpointsArguments request) {
    var response = new SetInstructionBreakpointsResponse();
    response.setBreakpoints(replace(INSTRUCTIONS, request.getBreakpoints(), this::addInstruction));
    return response;
  }

  private void addInstruction(InstructionBreakpoint asked, Breakpoint answer) {
    Notation.Address address =
        Notation.address(asked.getInstructionReference(), asked.getOffset(), session.ecus().size());
    var site = new Site(session.ecus().get(address.ecu()), List.of(address.value()));
    answer.setId(
        breakpoints.addCode(
            INSTRUCTIONS,
            Reason.INSTRUCTION_BREAKPOINT,
            List.of(site),
            action(asked.getCondition(), asked.getHitCondition(), null)));
    locate(answer, site);
  }

  private void locate(Breakpoint answer, Site site) {
    int address = site.addresses().get(0);
    answer.setInstructionReference(Notation.reference(site.ecu().index(), address));
    site.ecu()
        .chip()
        .diagnosis()
        .places()
        .line(address)
        .ifPresent(
            line -> {
              answer.setSource(notation.source(site.ecu(), line.file()));
              answer.setLine(notation.line(line));
            });
  }

  /** {@code lookUp} finds the node that the request names. */
  DataBreakpointInfoResponse offerData(Supplier<Handles.Owned> lookUp) {
    var response = new DataBreakpointInfoResponse();
    try {
      Handles.Owned found = lookUp.get();
      EcuView ecu = found.frame().ecu();
      Variable variable =
          found
              .node()
              .variable()
              .orElseThrow(
                  () -> new InputException("only a variable or a register can be watched"));
      String id = ecu.node().prefix() + variable.path();
      // The path of a local or through a pointer does not say where the variable was.
      boolean lasts = variable.isFixed() && isGlobal(ecu, variable);
      response.setDataId(lasts ? id : id + "@" + Hex.address(variable.address()));
      response.setDescription(id);
      response.setCanPersist(lasts);
      response.setAccessTypes(DataBreakpointAccessType.values());
      offered.put(response.getDataId(), new Data(ecu, variable.pinned()));
    } catch (InputException e) {
      response.setDescription(String.valueOf(e.getMessage()));
    }
    return response;
  }

  private static boolean isGlobal(EcuView ecu, Variable variable) {
    try {
      return ecu.global(variable.path()).address() == variable.address();
    } catch (InputException local) {
      return false;
    }
  }

  SetDataBreakpointsResponse setData(SetDataBreakpointsArguments request) {
    var response = new SetDataBreakpointsResponse();
    response.setBreakpoints(replace(DATA, request.getBreakpoints(), this::addData));
    return response;
  }

  private void addData(DataBreakpoint asked, Breakpoint answer) {
    String id = Objects.requireNonNullElse(asked.getDataId(), "");
    Data data = offered.get(id);
    if (data == null) {
      Map.Entry<EcuNode, String> named = session.bench().split(id);
      EcuView ecu = session.ecus().get(session.bench().ecus().indexOf(named.getKey()));
      data = new Data(ecu, ecu.global(named.getValue()).pinned());
    }
    DataBreakpointAccessType access =
        Objects.requireNonNullElse(asked.getAccessType(), DataBreakpointAccessType.WRITE);
    answer.setId(
        breakpoints.addData(
            DATA,
            data.ecu(),
            data.variable(),
            access != DataBreakpointAccessType.WRITE,
            access != DataBreakpointAccessType.READ,
            action(asked.getCondition(), asked.getHitCondition(), null)));
  }

  SetExceptionBreakpointsResponse setFilters(SetExceptionBreakpointsArguments request) {
    ExceptionStops stops = session.debugger().exceptions();
    stops.clear();
    List<Breakpoint> answers = new ArrayList<>();
    answers.addAll(each(request.getFilters(), (id, answer) -> stops.enable(Filter.withId(id), "")));
    answers.addAll(
        each(
            request.getFilterOptions(),
            (asked, answer) ->
                stops.enable(
                    Filter.withId(asked.getFilterId()),
                    Objects.requireNonNullElse(asked.getCondition(), ""))));
    var response = new SetExceptionBreakpointsResponse();
    response.setBreakpoints(answers.toArray(Breakpoint[]::new));
    return response;
  }

  private static Action action(
      @Nullable String condition, @Nullable String hits, @Nullable String message) {
    if (hits != null && !hits.isBlank()) {
      throw new InputException("hits are not counted, since a run can go back; use a condition");
    }
    return new Action(
        Objects.requireNonNullElse(condition, ""), Objects.requireNonNullElse(message, ""));
  }

  private <T> Breakpoint[] replace(
      String group, T @Nullable [] asked, BiConsumer<T, Breakpoint> add) {
    breakpoints.clear(group);
    return each(asked, add).toArray(Breakpoint[]::new);
  }

  private static <T> List<Breakpoint> each(T @Nullable [] asked, BiConsumer<T, Breakpoint> add) {
    List<Breakpoint> answers = new ArrayList<>();
    for (T one : asked == null ? List.<T>of() : List.of(asked)) {
      var answer = new Breakpoint();
      try {
        add.accept(one, answer);
        answer.setVerified(true);
      } catch (InputException e) {
        answer.setMessage(e.getMessage());
        answer.setReason(BreakpointNotVerifiedReason.FAILED);
      }
      answers.add(answer);
    }
    return answers;
  }
}
