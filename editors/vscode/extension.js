"use strict";

const fs = require("fs");
const path = require("path");
const vscode = require("vscode");

/** VS Code says nothing when an adapter cannot be started, so this looks for the launcher itself. */
function findLauncher(chosen, root) {
  const name = chosen || (process.platform === "win32" ? "zloop.cmd" : "zloop");
  const folders = path.basename(name) === name ? (process.env.PATH ?? "").split(path.delimiter) : [root];
  const launcher = folders
    .filter((folder) => path.isAbsolute(folder) || path.isAbsolute(name))
    .map((folder) => path.resolve(folder, name))
    .find((file) => fs.statSync(file, { throwIfNoEntry: false })?.isFile());
  if (!launcher) {
    throw new Error(`${name} was not found. Put zloop on PATH, or give its launcher in the setting zloop.path.`);
  }
  return launcher;
}

/** Starts zloop debug in the launch's folder, so that relative paths mean what they do in a terminal. */
function createDebugAdapterDescriptor(session) {
  const folder = session.workspaceFolder?.uri;
  const root = folder?.fsPath ?? "";
  const launcher = findLauncher(vscode.workspace.getConfiguration("zloop", folder).get("path"), root);
  const cwd = path.resolve(root, session.configuration.cwd ?? "");
  if (!fs.existsSync(cwd)) {
    throw new Error(`"cwd" is ${cwd}, which does not exist.`);
  }
  return new vscode.DebugAdapterExecutable(launcher, ["debug"], { cwd });
}

exports.activate = (context) => {
  context.subscriptions.push(
    vscode.debug.registerDebugAdapterDescriptorFactory("zloop", { createDebugAdapterDescriptor }),
  );
};
