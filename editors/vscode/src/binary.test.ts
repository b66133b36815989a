import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, test } from "node:test";
import { findBinary } from "./binary";

const root = mkdtempSync(join(tmpdir(), "ngrammar-"));
const [installed, project] = ["installed", "project"].map((name) => {
  mkdirSync(join(root, name));
  writeFileSync(join(root, name, "ngrammar"), "", { mode: 0o755 });
  return join(root, name);
});
process.chdir(project);
after(() => {
  process.chdir(tmpdir());
  rmSync(root, { recursive: true });
});

void test("a name is looked for on the PATH, and a full path is taken as it is", async () => {
  const program = join(installed, "ngrammar");
  assert.equal(await findBinary("ngrammar", [root, installed].join(delimiter)), program);
  assert.equal(await findBinary(program, ""), program);
  assert.equal(await findBinary("installed", root), undefined);
});

void test("nothing is taken from the working folder", async () => {
  assert.equal(await findBinary("ngrammar", ["", "."].join(delimiter)), undefined);
  assert.equal(await findBinary("./ngrammar", installed), undefined);
});
