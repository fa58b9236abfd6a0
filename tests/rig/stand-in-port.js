// A stand-in for Web Serial, for what a pty cannot do: line errors, the chooser, coming back,
// and being busy (root may open a terminal that another program holds).

/** Runs in the page. `window.standIn` is the board's end, and `window.buzzerUnit` a second port's. */
export function installStandInPort() {
  const ports = [];
  const plug = (info, answer) => {
    let [stream, controller, open] = [null, null, false];
    const end = {
      heard: [],
      refusals: 0,
      send: (data) => controller?.enqueue(data.buffer ? data : new TextEncoder().encode(data)),
      fail: (name) => {
        controller?.error(new DOMException("from the stand-in", name));
        controller = stream = null;
      },
    };
    const write = (bytes) => {
      end.heard.push(new TextDecoder().decode(bytes));
      if (answer && !end.mute) end.send(answer);
    };
    const port = {
      getInfo: () => info,
      open: async ({ baudRate }) => {
        end.refusals += Boolean(end.busy);
        if (end.busy) throw new DOMException("Failed to open.", "NetworkError");
        if (open) throw new DOMException("The port is already open.", "InvalidStateError");
        [open, end.baudRate, port.writable] = [true, baudRate, new WritableStream({ write })];
      },
      close: async () => {
        [open, stream, port.writable] = [false, null, null];
      },
      get readable() {
        if (!open) return null;
        const cancel = () => (controller = stream = null);
        return (stream ??= new ReadableStream({ start: (c) => (controller = c), cancel }));
      },
    };
    // Unplugged and plugged in again, a USB device is a new port.
    end.replug = () => {
      end.fail("NetworkError");
      end.busy = true;
      ports.splice(ports.indexOf(entry), 1);
      return Object.assign(plug(info, answer), { granted: true });
    };
    const entry = { port, end };
    ports.push(entry);
    return end;
  };
  window.plugIn = plug;
  window.standIn = plug({ usbVendorId: 0x2341, usbProductId: 0x43 });
  window.buzzerUnit = plug({}, "wakeful-buzzer 1\n");
  const serial = {
    getPorts: async () => ports.filter(({ end }) => end.granted).map(({ port }) => port),
    requestPort: async () => {
      if (window.standIn.cancelChooser) throw new DOMException("No port", "NotFoundError");
      const { port, end } = ports.find(({ end }) => !end.granted);
      end.granted = true;
      return port;
    },
  };
  Object.defineProperty(navigator, "serial", { value: serial });
}

/** Connects with the rate stated, so that `send` may run ahead of real time. */
export async function connectStandIn(app, rateHz) {
  await app.page.addInitScript(installStandInPort);
  await app.open();
  await app.showMoreSettings();
  await app.page.getByLabel("Sample rate").fill(String(rateHz));
  await app.startDrive();
}

export function send(app, counts) {
  return app.page.evaluate((text) => window.standIn.send(text), `\n${counts.join("\n")}\n`);
}

/** Keeps sending `counts` round and round, in real time, until `stopSending`. */
export function keepSending(app, counts, rateHz) {
  const loop = ([counts, rateHz]) => {
    const start = performance.now();
    let sent = 0;
    window.sending = setInterval(() => {
      let text = "";
      while (sent < ((performance.now() - start) / 1000) * rateHz) {
        text += `${counts[sent++ % counts.length]}\n`;
      }
      window.standIn.send(text);
    }, 40);
  };
  return app.page.evaluate(loop, [counts, rateHz]);
}

export function stopSending(app) {
  return app.page.evaluate(() => clearInterval(window.sending));
}
