const { parseQuery } = require("../../dist/lib/history/query");
const { Recorder } = require("../../dist/lib/history/recorder");
const { wallWith } = require("../overrides/support");

/** A recorder whose new events are in `events`. `news` gives the texts of those since its last call. */
function recording(folder) {
  const recorder = Object.assign(new Recorder(folder, "wall"), { name: "Shop window" });
  const events = [];
  recorder.history.listen((event) => events.push(event));
  return {
    recorder,
    events,
    news: (kinds = /./) =>
      events
        .splice(0)
        .filter(({ kind }) => kinds.test(kind))
        .map(({ text }) => text.replace("Shop window: ", "")),
    read: (query = {}, units) => recorder.read(parseQuery(query), units),
  };
}

/** A wall at input One and brightness 50, whose history starts there. */
async function recordedWall(model, config, overrides = {}) {
  const record = recording();
  const wall = await wallWith(model, overrides, { recorder: record.recorder, ...config });
  await wall.wait(6000);
  record.news();
  return { ...wall, ...record };
}

module.exports = { recordedWall, recording };
