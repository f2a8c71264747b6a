import type { JSX } from "preact";
import type { Picture } from "../../lib/devices/picture";
import type { Thumbnails, WallReport } from "../../lib/panel/api";
import { Key } from "./key";
import type { Send } from "./press";
import { Monitor } from "./wall";
import { say, wallWord } from "./words";

/** A quicker second tap is a bounce of the finger. */
const BETWEEN_CUES_MS = 300;

/** A scene that leaves the input alone is drawn with what it does set. */
function captioned(picture: Picture): Picture {
  const label = picture.tags.map(({ name, text }) => `${wallWord(name)} ${text}`)[0] ?? " ";
  return {
    ...picture,
    layers: picture.layers.map((layer) => (layer.label || layer.role !== "programme" ? layer : { ...layer, label })),
  };
}

interface SceneKeysProps {
  wall: WallReport;
  thumbnails: Thumbnails["pictures"];
  send: Send;
}

export function SceneKeys({ wall, thumbnails, send }: SceneKeysProps): JSX.Element {
  const pictures = new Map(thumbnails);
  if (wall.scenes.length === 0) return <p class="hint">{say("noScenes")}</p>;
  return (
    <div class="scenes">
      {wall.scenes.map((scene) => {
        const picture = pictures.get(scene);
        const kind = scene === wall.cues?.next ? "scene next" : "scene";
        return (
          <Key key={scene} label={scene} commands={{ scene }} isLit={scene === wall.litScene} {...{ kind, send }}>
            <div class="frame" aria-hidden="true">
              {picture && <Monitor picture={captioned(picture)} />}
            </div>
          </Key>
        );
      })}
    </div>
  );
}

export function CueKeys({ next, previous, send }: NonNullable<WallReport["cues"]> & { send: Send }): JSX.Element {
  return (
    <>
      <Key
        kind="back"
        label={say("back")}
        what={previous}
        commands={{ previous: true }}
        isDisabled={previous === undefined}
        shortcut="P"
        repeatMs={BETWEEN_CUES_MS}
        send={send}
      />
      <Key
        kind="go"
        label={say("go")}
        what={next}
        note={next ?? say("lastCue")}
        commands={{ next: true }}
        isDisabled={next === undefined}
        shortcut="Space"
        repeatMs={BETWEEN_CUES_MS}
        send={send}
      />
    </>
  );
}
