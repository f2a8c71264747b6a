// The keys that have one place on every desk.
import type { JSX } from "preact";
import type { Swap, Switch } from "../../lib/panel/api";
import { useFadeTime } from "./fade-time";
import { Key } from "./key";
import type { Send } from "./press";
import { say, word } from "./words";

const BLACKOUT_FADES = [0, 1, 2, 3, 5];

export function TakeKey({ command, fadeCommand, fades, isDisabled, send }: Swap & { send: Send }): JSX.Element {
  const [fade, menu] = useFadeTime(command, say("fadeTime"), fades);
  const commands = { [command]: true, [fadeCommand]: fade };
  return (
    <>
      {menu}
      <Key kind="swap" label={say("swap")} shortcut="T" isSingle {...{ commands, isDisabled, send }} />
    </>
  );
}

export function BlackoutKey({ command, isOn = false, fades, send }: Switch & { send: Send }): JSX.Element {
  const [transition, menu] = useFadeTime(command, say("blackoutFade"), fades ? BLACKOUT_FADES : [0]);
  const commands = { [command]: !isOn, ...(transition ? { transition } : {}) };
  return (
    <>
      {menu}
      <Key kind="blackout" label={word("command", command)} shortcut="B" isLit={isOn} {...{ commands, send }} />
    </>
  );
}

export function FreezeKey({ command, isOn = false, send }: Switch & { send: Send }): JSX.Element {
  const commands = { [command]: !isOn };
  return <Key kind="freeze" label={word("command", command)} shortcut="F" isLit={isOn} {...{ commands, send }} />;
}
