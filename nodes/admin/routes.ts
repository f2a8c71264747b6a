import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { NodeAPI } from "node-red";
import { closingOverlays, lookKeys } from "../../lib/commands/look";
import { pictureOf } from "../../lib/commands/picture-of";
import { Recording } from "../../lib/commissioning/recording";
import { type Diagnosis, testConnection, type Trial } from "../../lib/commissioning/test-connection";
import { asLedError, invalid, LedError } from "../../lib/errors";
import { parseQuery, QUERY_KEYS } from "../../lib/history/query";
import { PendingWork } from "../../lib/jobs/pending-work";
import { listPorts } from "../../lib/link/serial-ports";
import type { Processor } from "../../lib/processor/processor";
import { overlayRuleIn, parseScene } from "../../lib/scenes/scene";
import { readLook } from "../../lib/scenes/scene-list";
import { parseTimeZone } from "../../lib/schedule/zone";
import { isRecord, only } from "../../lib/values/value";
import { processorNodes } from "../runtime/registry";
import { ROUTE, type Tested, type Tried } from "./api";
import { capturesOf, changeCaptures } from "./captures";
import { answerCheck, cancelCheck, fileOfCheck, progressOfCheck, startCheck } from "./checks";
import { InUseError, openDraft } from "./open-draft";
import { cancelScan, progressOf, startScan } from "./scans";
import { geometryOf, overviewOf, pressPanel, reportOf } from "./views";
import { whereaboutsOf } from "./whereabouts";

interface Call {
  id: string;
  query: Record<string, unknown>;
  body: Record<string, unknown>;
}

function deployed(id: string): Processor {
  const processor = processorNodes.get(id)?.processor ?? invalid("This processor is not deployed.");
  if (processor instanceof LedError) throw processor;
  return processor;
}

function packageVersion(): string {
  return (JSON.parse(readFileSync(join(__dirname, "../../../package.json"), "utf8")) as { version: string }).version;
}

export function addRoutes(RED: NodeAPI): void {
  /** Looking needs read. Whatever opens a port or changes a unit needs write. */
  function route(
    method: "get" | "post" | "delete",
    path: string,
    permission: "read" | "write",
    answer: (call: Call) => unknown,
  ): void {
    RED.httpAdmin[method](
      `/${ROUTE}/${path}`,
      RED.auth.needsPermission(`led-processor.${permission}`),
      (request, response) => {
        const call = {
          id: String(request.params.id),
          query: request.query,
          body: isRecord(request.body) ? request.body : {},
        };
        new Promise((resolve) => resolve(answer(call))).then(
          (result) => response.json(result ?? {}),
          (thrown: unknown) => {
            const { code, message } = asLedError(thrown);
            response.status(400).json({ code, message });
          },
        );
      },
    );
  }

  async function using<T>(draft: Record<string, unknown>, work: (opened: Trial) => Promise<T>): Promise<T> {
    const opened = openDraft(RED, draft);
    return work(opened).finally(() => opened.release());
  }

  async function versions(): Promise<Record<string, string>> {
    return { package: packageVersion(), nodeRed: await RED.version(), node: process.version };
  }

  function asBusy(error: unknown): Diagnosis {
    if (error instanceof InUseError) return { result: "busy", detail: error.message };
    throw error;
  }

  route("get", "whereabouts", "read", () => whereaboutsOf(RED));
  route("get", "clock", "read", () => ({ timeZone: parseTimeZone(undefined) }));
  route("get", "ports", "read", () => listPorts());
  route("get", "processors", "read", ({ query }) =>
    overviewOf([...processorNodes.values()], Number(query.page) || 0, query.traffic),
  );
  route("get", "processors/:id/report", "read", async ({ id }) => reportOf(deployed(id), await versions()));
  route("get", "processors/:id/history", "read", ({ id, query }) => {
    const node = processorNodes.get(id);
    if (!node) throw invalid("This processor is not deployed.");
    return node.recorder.read(parseQuery(only(query, QUERY_KEYS)));
  });
  route("post", "processors/:id/panel", "write", ({ id, body }) => pressPanel(deployed(id), body));
  route("post", "processors/:id/forget", "write", ({ id }) =>
    deployed(id).units.forEach((unit) => unit.forgetLearnt()),
  );
  route("post", "test", "write", async ({ body }): Promise<Tested> => {
    const recording = new Recording();
    const diagnosis = await testConnection((changes) => openDraft(RED, body, changes), recording).catch(asBusy);
    const file = ["ok", "open"].includes(diagnosis.result)
      ? undefined
      : recording.file({ connection: diagnosis.result });
    return { ...diagnosis, file: file && { ...file, versions: await versions() } };
  });
  route("post", "checks", "write", ({ body }) => ({
    id: startCheck(String(body.id), (changes) => openDraft(RED, body, changes)),
  }));
  // Asking keeps the check alive.
  route("get", "checks/:id", "write", ({ id }) => progressOfCheck(id));
  route("post", "checks/:id", "write", ({ id, body }) => answerCheck(id, body));
  route("delete", "checks/:id", "write", ({ id }) => cancelCheck(id));
  route("get", "checks/:id/file", "write", async ({ id }) => ({ ...fileOfCheck(id), versions: await versions() }));
  route("post", "capture", "write", ({ body }) =>
    using(body, ({ processor, address }) => readLook(processor.unit(address), new PendingWork())),
  );
  route("post", "try", "write", ({ body }) =>
    using(body, async ({ processor, settings: { model }, address }): Promise<Tried> => {
      const values = parseScene(model, { name: String(body.name), set: body.set });
      const work = {
        kind: "scene",
        values: overlayRuleIn(body.overlays) === "close" ? closingOverlays(model, values) : values,
      } as const;
      const unit = processor.unit(address);
      const result = await unit.submit(work, new PendingWork("editor"));
      // The picture has parts that the scene does not name.
      if (!unit.isOneWay)
        await unit
          .submit({ kind: "read", values: {}, keys: lookKeys(model) }, new PendingWork())
          .catch(() => undefined);
      return { ...result, picture: pictureOf(model, unit.snapshot()), simulated: unit.isSimulated };
    }),
  );
  route("get", "captures/:id", "read", ({ id }) => capturesOf(id));
  route("post", "captures/:id", "write", ({ id, body }) => changeCaptures(id, body));
  route("get", "processors/:id/geometry", "read", ({ id, query }) =>
    geometryOf(processorNodes.get(id)?.processor, query.address),
  );
  route("post", "scans", "write", async ({ body }) => ({ id: await startScan(() => openDraft(RED, body)) }));
  // Asking keeps the scan, and so its port, alive.
  route("get", "scans/:id", "write", ({ id }) => progressOf(id));
  route("delete", "scans/:id", "write", async ({ id }) => {
    const progress = progressOf(id);
    await cancelScan();
    return progress;
  });
}
