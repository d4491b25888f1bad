/* A tank for either FMI version: level' = gain * flow. Under FMI 3.0 it empties at `brim`, a state
 * event, and at `drainAt`, a time event. A call that the standard forbids is an error, and goes into
 * the journal, as does the end of each instance. */
#include <math.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { OK, WARNING, DISCARD, ERROR, FATAL };
enum { CRASH = 5, HANG, QUIT, NOT_A_NUMBER, LAGGING }; /* faults, after those that are a status */
enum { NEW = 1, INITIALIZING = 2, STEPPING = 4, EVENT = 8, REFUSED = 16, ENDED = 32, BROKEN = 64, CONFIGURING = 128 };
enum { FLOW, LEVEL, GAIN, COUNT, TWICE, OPEN, SHUT, FAULT, JOURNAL, BRIM, STORED, MODE, DRAIN_AT, CELLS, ALL };

#if VERSION == 2
typedef void (*Logger)(void *, const char *, int, const char *, const char *, ...);
typedef struct {
  Logger log;
  void *(*allocate)(size_t, size_t);
  void (*release)(void *);
  void *stepFinished, *environment;
} Callbacks;
#define SAY(t, status, text) (t)->log(NULL, "tank", status, "", "%s", text)
#else
typedef void (*Logger)(void *, int, const char *, const char *);
#define SAY(t, status, text) (t)->log(NULL, status, "", text)
#endif

typedef struct {
  Logger log;
  int state, updates;
  bool logsWarnings, isSetUp, wasSet, eventMode, mayReturnEarly, eventDue;
  double time, lastSize, value[ALL];
  char journal[1024];
  double noReturnBefore;
  int savedStates;
} Tank;

static void record(Tank *t, const char *line) {
  FILE *file = fopen(t->journal, "a");
  if (file) {
    fprintf(file, "%s\n", line);
    fclose(file);
  }
}

#define REQUIRE(condition) \
  if (!(condition)) { \
    record(t, "violation: " #condition); \
    SAY(t, ERROR, "violation: " #condition); \
    t->state = BROKEN; \
    return ERROR; \
  }
#define MOVE(from, to) REQUIRE(t->state & (from)) t->state = (to);

static Tank *create(Tank *t, const char *token, const char *resources, Logger log) {
  char path[2048];
  snprintf(path, sizeof path, "%sstored value.txt", resources);
  FILE *file = fopen(path, "r");
  if (!file || fscanf(file, "%lf", &t->value[STORED]) != 1 || strcmp(token, "{tank}")) return NULL;
  fclose(file);
  t->log = log;
  t->state = NEW;
  t->value[GAIN] = t->value[MODE] = t->value[CELLS] = 1;
  t->value[BRIM] = t->value[DRAIN_AT] = 1000;
  return t;
}

static int set(Tank *t, unsigned variable, double value) {
  bool isInput = variable == FLOW || variable == COUNT || variable == OPEN;
  REQUIRE(t->state & (variable == CELLS ? CONFIGURING : isInput ? INITIALIZING | STEPPING | EVENT : NEW | INITIALIZING))
  REQUIRE(!(t->eventMode && t->state == STEPPING && variable != FLOW))
  t->wasSet = t->state == STEPPING;
  t->value[variable] = value;
  return OK;
}

static int get(Tank *t, unsigned variable, double *value) {
  REQUIRE(t->state != NEW && !t->wasSet)
  t->value[TWICE] = 2 * t->value[COUNT] * t->value[MODE] * t->value[CELLS];
  t->value[SHUT] = !t->value[OPEN];
  *value = t->value[variable];
  return OK;
}

static int step(Tank *t, double time, double size) {
  REQUIRE(t->state == STEPPING && !t->eventDue && size > 0 && fabs(time - t->time) < 1e-12)
  REQUIRE(VARIABLE_STEP || t->lastSize == 0 || size == t->lastSize)
  t->lastSize = size;
  t->wasSet = false;
  t->time = time + size;
  t->value[LEVEL] += t->value[GAIN] * t->value[FLOW] * size;
  if (t->logsWarnings) SAY(t, WARNING, "the valve sticks");
  int fault = t->value[FAULT];
  if (fault == CRASH) raise(SIGSEGV);
  while (fault == HANG) pause();
  if (fault == NOT_A_NUMBER) t->value[LEVEL] = NAN;
  if (fault == OK || fault > FATAL) return OK;
#if VERSION == 2
  t->log(NULL, "tank", fault, "", "#r%d# is %.1f%% %s after %d tries", LEVEL, 99.5, "full", 3);
#else
  SAY(t, fault, "level is 99.5% full after 3 tries");
#endif
  t->state = fault == WARNING ? STEPPING : fault == DISCARD ? REFUSED : BROKEN;
  return fault;
}

static int terminate(Tank *t) {
  MOVE(STEPPING | EVENT | REFUSED, ENDED)
  record(t, "terminated");
  return OK;
}

static int setJournal(Tank *t, const char *path) {
  snprintf(t->journal, sizeof t->journal, "%s", path);
  return set(t, JOURNAL, 0);
}

static int setLogging(Tank *t, bool on, size_t count, const char **categories) {
  REQUIRE(on && count == 2 && !strcmp(categories[0], "logStatusWarning") && !strcmp(categories[1], "logStatusError"))
  t->logsWarnings = true;
  return OK;
}

static void release(Tank *t) {
  record(t, t->savedStates ? "freed with states left" : "freed");
  free(t);
}

#define STATES(prefix, word) \
  int prefix##Get##word(Tank *t, Tank **saved) { \
    REQUIRE(!*saved) \
    *saved = memcpy(malloc(sizeof *t), t, sizeof *t); \
    t->savedStates++; \
    return OK; \
  } \
  int prefix##Set##word(Tank *t, Tank *saved) { \
    REQUIRE(saved->time >= t->noReturnBefore) \
    saved->savedStates = t->savedStates; \
    *t = *saved; \
    return OK; \
  } \
  int prefix##Free##word(Tank *t, Tank **saved) { \
    free(*saved); \
    *saved = NULL; \
    t->savedStates--; \
    return OK; \
  }

#if VERSION == 2
#define TOTAL
#define ONE (count == 1)
#else
#define TOTAL , size_t total
#define ONE (count == 1 && total == 1)
#endif

#define ACCESSORS(prefix, name, type) \
  int prefix##Set##name(Tank *t, const unsigned *variable, size_t count, const type *value TOTAL) { \
    REQUIRE(ONE) \
    return set(t, *variable, *value); \
  } \
  int prefix##Get##name(Tank *t, const unsigned *variable, size_t count, type *value TOTAL) { \
    REQUIRE(ONE) \
    double result = 0; \
    int status = get(t, *variable, &result); \
    *value = result; \
    return status; \
  }

#if VERSION == 2
STATES(fmi2, FMUstate)
ACCESSORS(fmi2, Real, double)
ACCESSORS(fmi2, Integer, int)
ACCESSORS(fmi2, Boolean, int)

Tank *fmi2Instantiate(const char *name, int type, const char *guid, const char *uri,
                      const Callbacks *callbacks, int visible, int logging) {
  if (type != 1 || strncmp(uri, "file:///", 8)) return NULL;
  char path[1024] = "", *end = path;
  for (uri += 7; *uri; uri++) {
    if (*uri <= ' ' || *uri > '~') return NULL;
    unsigned byte = *uri;
    if (byte == '%' && sscanf(uri + 1, "%2x", &byte) == 1) uri += 2;
    *end++ = byte;
  }
  *end = '/';
  return create(callbacks->allocate(1, sizeof(Tank)), guid, path, callbacks->log);
}

int fmi2SetupExperiment(Tank *t, int hasTolerance, double tolerance, double start, int hasStop, double stop) {
  REQUIRE(t->state == NEW && hasTolerance == 1 && tolerance == 1e-5 && !hasStop)
  t->isSetUp = true;
  t->time = start;
  return OK;
}

int fmi2EnterInitializationMode(Tank *t) {
  REQUIRE(t->isSetUp)
  MOVE(NEW, INITIALIZING)
  return OK;
}

int fmi2ExitInitializationMode(Tank *t) {
  MOVE(INITIALIZING, STEPPING)
  return OK;
}

int fmi2DoStep(Tank *t, double time, double size, int noRollback) {
  if (noRollback) t->noReturnBefore = time;
  int status = step(t, time, size);
  if (t->value[FAULT] != QUIT) return status;
  t->state = REFUSED;
  return DISCARD;
}

int fmi2GetBooleanStatus(Tank *t, int kind, int *value) {
  REQUIRE(t->state == REFUSED && kind == 3)
  *value = t->value[FAULT] == QUIT;
  return OK;
}

int fmi2GetRealStatus(Tank *t, int kind, double *value) {
  REQUIRE(t->state == REFUSED && kind == 2)
  *value = t->time;
  return OK;
}

int fmi2SetString(Tank *t, const unsigned *variable, size_t count, const char **value) {
  return setJournal(t, *value);
}

int fmi2SetDebugLogging(Tank *t, int on, size_t count, const char **names) { return setLogging(t, on, count, names); }
int fmi2Terminate(Tank *t) { return terminate(t); }
void fmi2FreeInstance(Tank *t) { release(t); }
#else
STATES(fmi3, FMUState)
ACCESSORS(fmi3, Float64, double)
ACCESSORS(fmi3, Float32, float)
ACCESSORS(fmi3, Int16, int16_t)
ACCESSORS(fmi3, Int32, int32_t)
ACCESSORS(fmi3, Int64, int64_t)
ACCESSORS(fmi3, Boolean, bool)

Tank *fmi3InstantiateCoSimulation(const char *name, const char *token, const char *resources,
                                  bool visible, bool logging, bool eventMode, bool mayReturnEarly,
                                  const unsigned *required, size_t count, void *environment,
                                  Logger log, void *update) {
  if (count || update) return NULL;
  Tank *t = calloc(1, sizeof(Tank));
  t->eventMode = eventMode;
  t->mayReturnEarly = mayReturnEarly;
  return create(t, token, resources, log);
}

int fmi3EnterConfigurationMode(Tank *t) {
  MOVE(NEW, CONFIGURING)
  return OK;
}

int fmi3ExitConfigurationMode(Tank *t) {
  MOVE(CONFIGURING, NEW)
  return OK;
}

int fmi3EnterInitializationMode(Tank *t, bool hasTolerance, double tolerance, double start, bool hasStop, double stop) {
  REQUIRE(hasTolerance && tolerance == 1e-5 && !hasStop)
  MOVE(NEW, INITIALIZING)
  t->time = start;
  return OK;
}

int fmi3ExitInitializationMode(Tank *t) {
  MOVE(INITIALIZING, t->eventMode ? EVENT : STEPPING)
  return OK;
}

int fmi3EnterEventMode(Tank *t) {
  REQUIRE(t->eventMode)
  MOVE(STEPPING, EVENT)
  t->updates = 0;
  t->eventDue = t->wasSet = false;
  return OK;
}

/* Every event takes two iterations. */
int fmi3UpdateDiscreteStates(Tank *t, bool *again, bool *quit, bool *nominals, bool *states, bool *hasNext, double *next) {
  REQUIRE(t->state == EVENT)
  *again = ++t->updates < 2;
  if (t->time - (t->value[FAULT] == LAGGING ? 0.01 : 0) >= t->value[DRAIN_AT]) {
    t->value[LEVEL] = 0;
    t->value[DRAIN_AT] = 1000;
  }
  if (t->value[LEVEL] >= t->value[BRIM]) t->value[LEVEL] = 0;
  *quit = *nominals = false;
  *states = *hasNext = true;
  *next = t->value[DRAIN_AT];
  return OK;
}

int fmi3EnterStepMode(Tank *t) {
  REQUIRE(t->updates == 2)
  MOVE(EVENT, STEPPING)
  return OK;
}

int fmi3DoStep(Tank *t, double time, double size, bool noRollback, bool *event, bool *quit, bool *early, double *reached) {
  if (noRollback) t->noReturnBefore = time;
  REQUIRE(t->value[FAULT] == LAGGING || time + size <= t->value[DRAIN_AT] + 1e-12)
  double rate = t->value[GAIN] * t->value[FLOW], room = t->value[BRIM] - t->value[LEVEL];
  *event = *early = t->mayReturnEarly && rate * size > room;
  int status = step(t, time, *early ? room / rate : size);
  if (*early) t->value[LEVEL] = t->value[BRIM];
  t->eventDue = *event;
  *quit = t->value[FAULT] == QUIT;
  *reached = t->time;
  return status;
}

int fmi3SetString(Tank *t, const unsigned *variable, size_t count, const char **value, size_t total) {
  return setJournal(t, *value);
}

int fmi3SetDebugLogging(Tank *t, bool on, size_t count, const char **names) { return setLogging(t, on, count, names); }
int fmi3Terminate(Tank *t) { return terminate(t); }
void fmi3FreeInstance(Tank *t) { release(t); }
#endif
