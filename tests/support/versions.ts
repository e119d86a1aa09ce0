/** Old versions to compare with: commits, archives and a stand-in registry. */
import { execFileSync, spawn } from "node:child_process";
import { createHash } from "node:crypto";
import http from "node:http";
import type { AddressInfo } from "node:net";
import { gzipSync } from "node:zlib";
import { Header } from "tar";
import { BIN, type Files, folder, plainEnv, tmpEnv, write } from "./project.js";

export function git(dir: string, ...args: string[]) {
  const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false", "tag.gpgsign=false"];
  const env = Object.fromEntries(Object.entries(process.env).filter(([key]) => !key.startsWith("GIT_")));
  const options = { cwd: dir, env, encoding: "utf8", stdio: "pipe" } as const;
  return execFileSync("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], options);
}

export function commit(dir: string, files: Files = {}) {
  write(dir, files);
  git(dir, "init", "--quiet", "--initial-branch=main");
  git(dir, "add", "--all");
  git(dir, "commit", "--quiet", "--message=change");
  return dir;
}

/** The files of a package that ships `index.d.ts`. */
export function shipped(name: string, version: string, types: string, more: object = {}) {
  return { "package.json": { name, version, type: "module", types: "index.d.ts", ...more }, "index.d.ts": types };
}

export function under(dir: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`${dir}/${name}`, content]));
}

/** `headers` can make an entry a link, or have it claim another size. */
export function archive(files: Files, headers: Record<string, object> = {}) {
  const blocks = Object.entries(files).flatMap(([path, content]) => {
    const body = Buffer.from(typeof content === "string" ? content : JSON.stringify(content));
    const header = new Header({ path, size: body.length, type: "File", mode: 0o644, ...headers[path] });
    header.encode();
    return [header.block!, body, Buffer.alloc(-body.length & 511)];
  });
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(1024)]));
}

/** Serves the packages on loopback. The last version of each is `latest`. A request for `stalls` is never answered. */
export async function registry(...packages: Files[]) {
  const requests: string[] = [];
  const logins = new Set<string>();
  const releases = packages.map((files, index) => ({
    manifest: files["package.json"] as { name: string; version: string },
    path: `/archives/${index}.tgz`,
    bytes: archive(under("package", files)),
  }));
  const server = http.createServer((request, response) => {
    const path = decodeURIComponent(request.url!);
    requests.push(path);
    if (request.headers.authorization) logins.add(request.headers.authorization);
    if (path === "/stalls") return void server.emit("stalled");
    if (path === "/forbidden") return void response.writeHead(403).end("{}");
    const bytes = releases.find((release) => release.path === path)?.bytes;
    if (bytes) return void response.end(bytes);
    const versions = releases
      .filter(({ manifest }) => `/${manifest.name}` === path)
      .map(({ manifest, path: file, bytes }) => ({
        ...manifest,
        dist: { tarball: url + file, integrity: `sha512-${createHash("sha512").update(bytes).digest("base64")}` },
      }));
    if (versions.length === 0) return void response.writeHead(404).end("{}");
    response.setHeader("content-type", "application/json");
    response.end(
      JSON.stringify({
        name: path.slice(1),
        "dist-tags": { latest: versions.at(-1)!.version },
        time: Object.fromEntries(versions.map((one) => [one.version, new Date(Date.now() - 60_000)])),
        versions: Object.fromEntries(versions.map((one) => [one.version, one])),
      }),
    );
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () => {
    server.closeAllConnections();
    server.close();
  };
  return { url, requests, logins, server, close };
}

/** Starts the built command without blocking, with a temporary folder and npm settings of its own. */
export function start(cwd: string, args: string[], registryUrl: string, variables: Record<string, string> = {}) {
  const tmp = folder();
  const home = folder({ npmrc: `registry=${registryUrl}\nnoproxy=127.0.0.1\nfetch-retries=0\n` });
  const inherited = Object.entries(plainEnv()).filter(([key]) => !/^(?:npm|pnpm|yarn)_/i.test(key));
  const env = {
    ...Object.fromEntries(inherited),
    ...tmpEnv(tmp),
    npm_config_userconfig: `${home}/npmrc`,
    // Saves the start of npm that asks where this file is.
    npm_config_globalconfig: `${home}/global-npmrc`,
    npm_config_cache: `${home}/cache`,
    // As inside `npm publish --dry-run`.
    npm_config_dry_run: "true",
    XDG_CONFIG_HOME: home,
    ...variables,
  };
  const child = spawn(process.execPath, [BIN, ...args], { cwd, env });
  let [stdout, stderr] = ["", ""];
  child.stdout.setEncoding("utf8").on("data", (chunk) => (stdout += chunk));
  child.stderr.setEncoding("utf8").on("data", (chunk) => (stderr += chunk));
  const finished = new Promise<{ status: number | null; signal: string | null; stdout: string; stderr: string }>(
    (resolve) => child.on("close", (status, signal) => resolve({ status, signal, stdout, stderr })),
  );
  return { child, tmp, finished };
}

export const ONE = "export declare function one(): void;\n";
export const TWO = "export declare function two(): void;\n";
