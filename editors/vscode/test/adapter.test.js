// Drives a real zloop debug process with the client that VS Code's own adapters are tested with.
"use strict";

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const path = require("node:path");
const { test } = require("node:test");
const { DebugClient } = require("@vscode/debugadapter-testsupport");

const ROOT = path.resolve(__dirname, "../../..");
const ZLOOP = process.env.ZLOOP_COMMAND ?? path.join(ROOT, "zloop");
const FAN_C = path.join(ROOT, "ecu/src/test/resources/nested/Sources/fan.c");
const NESTED = ["fuzz/inputs/dwarf/nested.elf", "--part", "zvc64", "--sources", path.dirname(FAN_C)];
const threadId = 1;

async function connect(t) {
  const client = new DebugClient(ZLOOP, "debug", "zloop", { cwd: ROOT }, true);
  client.defaultTimeout = 120_000;
  await client.start();
  t.after(() => client.stop());
  return client;
}

/** Makes a request, and gives the frames of the stop that follows. */
async function move(client, request, reason) {
  const [stop] = await Promise.all([client.waitForEvent("stopped"), client[request]({ threadId })]);
  assert.equal(stop.body.reason, reason);
  const trace = await client.stackTraceRequest({ threadId });
  return trace.body.stackFrames.map((frame) => `${frame.name}:${frame.line}`);
}

async function value(client, expression) {
  return (await client.evaluateRequest({ expression })).body.result;
}

// This comes first, since a checkout's launcher may have to build.
test("the extension has zloop's version", () => {
  const version = execFileSync(ZLOOP, ["--version"], { encoding: "utf8" });
  assert.equal(version.trim(), `zloop ${require("../package.json").version}`);
});

test("stops in a nested handler, reads a struct, and goes back", async (t) => {
  const client = await connect(t);
  await client.hitBreakpoint({ args: NESTED }, { path: FAN_C, line: 40 });
  await client.setBreakpointsRequest({ source: { path: FAN_C }, breakpoints: [{ line: 19 }] });
  assert.deepEqual(await move(client, "continueRequest", "breakpoint"), [
    "measure:19",
    "on_pulse [tim0ch1, IPL 5]:26",
    "regulate:31",
    "on_tick [tim0ch0, IPL 2]:40",
    "main:48",
    "_Startup:0",
  ]);

  const fan = (await client.evaluateRequest({ expression: "fan" })).body;
  const members = await client.variablesRequest({ variablesReference: fan.variablesReference });
  assert.deepEqual(
    members.body.variables.map((member) => `${member.name}=${member.value}`),
    ["state=stopped", "target=1200", "speed=320", "pulses=9"],
  );
  const memory = await client.customRequest("readMemory", { memoryReference: fan.memoryReference, count: 7 });
  assert.equal(Buffer.from(memory.body.data, "base64").toString("hex"), "0004b001400009");

  assert.equal((await move(client, "stepBackRequest", "step"))[0], "measure:18");
  assert.equal(await value(client, "fan.pulses"), "8");
  assert.equal((await move(client, "reverseContinueRequest", "breakpoint"))[2], "main:48");
  assert.equal(await value(client, "fan.speed"), "280");
  assert.equal((await move(client, "nextRequest", "step"))[0], "measure:20");
});

test("a UART on stdio goes to the debug console, and the run's status is the exit code", async (t) => {
  const client = await connect(t);
  let printed = "";
  client.on("output", ({ body }) => (printed += body.category === "stdout" ? body.output : ""));
  const args = ["examples/nesting/nesting.s", "--part", "zvc64", "--uart", "SCI0=stdio", "--until", "done"];
  const [exited] = await Promise.all([
    client.waitForEvent("exited"),
    client.waitForEvent("terminated"),
    client.configurationSequence(),
    client.launch({ args }),
  ]);
  assert.equal(exited.body.exitCode, 0);
  assert.equal(printed, execFileSync(ZLOOP, ["run", ...args], { cwd: ROOT, encoding: "utf8", stdio: "pipe" }));
});

test("a launch with a mistake is refused with its cause", async (t) => {
  const client = await connect(t);
  await assert.rejects(client.launch({ args: ["missing.elf", "--part", "zvc64"] }), /missing\.elf/);
});
