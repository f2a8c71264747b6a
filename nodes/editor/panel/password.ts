import { readSwitch } from "../../../lib/values/parse";
import { field } from "../shared/node-definition";

/** Keeps `needsPassword` in step with the password. Gives what is to be done on saving. */
export function followPassword(node: EditorNode): () => void {
  const hasPassword = (): boolean => field("password").val() !== "";
  const wasNeeded = readSwitch(node.needsPassword) === true;
  // Saving the form for another reason must not open a panel whose password has gone.
  const isLost = wasNeeded && !hasPassword();
  $("#led-lost-password").toggle(isLost);
  return () => {
    const isNeeded = hasPassword() || (isLost && !$("#led-no-password").is(":checked"));
    if (isNeeded !== wasNeeded) node.needsPassword = isNeeded;
  };
}
