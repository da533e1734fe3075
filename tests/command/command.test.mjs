import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, truncateSync } from "node:fs";
import { test } from "node:test";
import { testPython } from "../../scripts/python.mjs";
import { project } from "../../scripts/system.mjs";
import { english, folder, inFolder, malla, PARABOLA, program, save, solved } from "./support.mjs";

const near = (got, wanted) => assert.ok(Math.abs(got - wanted) < 1e-11, `${got} is not ${wanted}`);
const unix = { skip: process.platform === "win32" };
const string = save("string.toml", PARABOLA);
const mesh = (name) => readFileSync(project("tests", "meshes", name));

test("the summary has the title, the method, the values and the warnings", () => {
  const { status, stdout, stderr } = malla(["solve", string]);
  assert.deepEqual([status, stderr], [0, ""]);
  assert.match(stdout, /^A string\nMethod +collocation, degree \d+/);
  assert.match(stdout, /^u\(0\.5\) +0\.25$/m);
  assert.match(stdout, /^Integral of u +0\.1666666667$/m);
  assert.match(malla(["solve", "#example=wiggles&parameters.speed=200"]).stdout, /^Warning: .*Péclet/m);
  const times = ["time.end=1", "time.initial=0", "output.times=[0.5]"].flatMap((setting) => ["--set", setting]);
  assert.deepEqual(malla(["solve", string, ...times]).stdout.match(/^t = .*/gm), ["t = 0.5", "t = 1"]);
});

test("a file, standard input and a link give one result, and --set changes it", () => {
  const result = solved(string);
  near(result.points[0], 0.25);
  assert.deepEqual(JSON.parse(malla(["solve", "-", "--json"], { input: PARABOLA }).stdout), result);
  assert.deepEqual(
    solved(save("word.toml", Buffer.from(`\ufeff${PARABOLA.replaceAll("\n", "\r\n")}`, "utf16le"))),
    result,
  );
  const link = malla(["link", string, "--base", "https://example.org/malla/"]).stdout.trim();
  assert.match(link, /^https:\/\/example\.org\/malla\/#v1\.[\w-]+$/);
  assert.deepEqual(solved(link), result);
  near(solved(link, "--set", "equation.f=if(x >= 0, 8, 0)", "--set", "output.points.0=[0.25]").points[0], 0.75);
});

test("the examples are listed, and each prints as a problem", () => {
  const lines = malla(["examples"]).stdout.trim().split("\n");
  const files = readdirSync(project("www", "gallery"), { recursive: true }).filter((name) =>
    /[\\/].*\.toml$/.test(name),
  );
  assert.equal(lines.length, files.length);
  assert.deepEqual(solved(save("bratu.toml", malla(["examples", "bratu"]).stdout)), solved("#example=bratu"));
});

test("bad input exits with 2, and no solution with 1", () => {
  const huge = save("huge.msh", "");
  truncateSync(inFolder(huge), 100_000_001);
  for (const [args, status, message] of [
    [["solve", "absent.toml"], 2, /no file absent\.toml/],
    [["solve", "."], 2, /can't be read/],
    [["solve", "bratu"], 2, /'#example=bratu'/],
    [["solve", "#v1.eNqr"], 2, /incomplete/],
    [["solve", string, "--set", "equation.f=sin("], 2, /equation\.f: /],
    [["solve", string, "--set", "method.cells"], 2, /--set method\.cells=32/],
    [["solve", string, "--set", "method.cells=1e7"], 2, /method\.cells: /],
    [["solve", string, "--set", "method.name=optimal"], 2, /method\.name: /],
    [["solve", string, "--out", "u.txt"], 2, /\.csv, \.vtu, \.svg/],
    [["solve", string, "--out", "absent/u.csv"], 2, /can't be written/],
    [["solve", string, "--out", "u.svg", "--set", "view.name=error"], 2, /equation\.exact/],
    [["solve", save("huge.json", { domain: { mesh: huge } })], 2, /domain\.mesh: .*100 MB/],
    [["solve", string, "--jsno"], 2, /--json/],
    [["examples", "plsama"], 2, /"plasma"/],
    [["solve", string, "--set", "boundary.all={ flux = 0 }"], 1, /^malla: /],
    [["solve", string, "--set", "equation.f=4 exp(u)"], 1, /^malla: /],
  ]) {
    const found = malla(args);
    assert.deepEqual([found.status, found.stdout], [status, ""], args.join(" "));
    assert.match(found.stderr, message);
  }
  const { error } = JSON.parse(malla(["solve", string, "--json", "--set", "equation.f=k"]).stdout);
  assert.deepEqual([error.code, error.field, error.unknownName], ["input", "equation.f", "k"]);
});

test("files are found beside their problem, and its link carries them", () => {
  for (const name of ["plate-4.1.msh", "plate-4.1-binary.msh"]) {
    save(`week3/meshes/${name}`, mesh(name));
    const method = { name: "fem", degree: 1 };
    const problem = {
      domain: { mesh: `meshes/${name}` },
      equation: { exact: "x + y" },
      boundary: { all: { value: "exact" } },
      method,
    };
    const file = save("week3/plate.json", problem);
    near(solved(file).errors.max, 0);
    assert.deepEqual(solved(malla(["link", file]).stdout.trim()), solved(file));
  }
  save("week3/grid.txt", "0\n0.1\n0.5\n1\n");
  assert.equal(
    solved(save("week3/string.toml", `${PARABOLA}method.grid.x = "grid.txt"`), "--set", "method.name=fem").method
      .elements,
    3,
  );
});

test("a link reads no file, unless --set names it", () => {
  save("plate.msh", mesh("plate-4.1.msh"));
  const link = "#domain.mesh=plate.msh&equation.c=1";
  for (const command of ["solve", "link"]) {
    const { stdout, stderr } = malla([command, link]);
    assert.match(command === "solve" ? stderr : malla(["solve", stdout.trim()]).stderr, /plate\.msh was not given/);
  }
  assert.ok(solved(link, "--set", "domain.mesh=plate.msh").unknowns > 0);
});

test("a title can't command the terminal", () => {
  const { stdout } = malla(["solve", string, "--set", "title=\u001b[2J<b>50%</b>"]);
  assert.equal(stdout.split("\n")[0], " [2J<b>50%</b>");
});

test("a good output outlives a failed solve and a failed write", unix, () => {
  save("good.csv", "good");
  assert.equal(malla(["solve", string, "--out", "good.csv", "--set", "equation.f=4 exp(u)"]).status, 1);
  const args = ["solve", string, "--out", "good.csv", "--set", "method.cells=500"];
  const full = spawnSync("sh", ["-c", 'trap "" XFSZ; ulimit -f 1; exec "$0" "$@"', program, ...args], {
    cwd: folder,
    env: english,
  });
  assert.deepEqual([full.status, readFileSync(inFolder("good.csv"), "utf8")], [2, "good"]);
  assert.match(String(full.stderr), /good\.csv can't be written/);
  assert.deepEqual(
    readdirSync(folder).filter((name) => name.endsWith(".part")),
    [],
  );
  assert.ok(malla(args).status === 0 && existsSync(inFolder("good.csv")));
  assert.match(readFileSync(inFolder("good.csv"), "utf8"), /^x,u\n0,0\n/);
});

test("long work shows a bar on a terminal", unix, () => {
  const endless = ["time.end=1", "time.initial=0", "time.step=1e-6", "method.name=fem", "method.cells=2000"];
  const args = [
    project("tests", "command", "terminal.py"),
    program,
    "solve",
    string,
    ...endless.flatMap((one) => ["--set", one]),
  ];
  const { stdout } = spawnSync(testPython(), args, {
    cwd: folder,
    encoding: "utf8",
    env: { ...english, TERM: "xterm" },
  });
  assert.match(stdout, /\[[=> ]{30}\] \d+% at t = \d/);
});
