// A node that takes its time to close.
module.exports = (RED) =>
  RED.nodes.registerType("slow", function (config) {
    RED.nodes.createNode(this, config);
    this.on("close", (done) => setTimeout(done, 300));
  });
