// Runs in the demo's editor, which opens with the walls in view.
RED.events.on("flows:loaded", () => setTimeout(() => RED.sidebar.show("led-processors")));
