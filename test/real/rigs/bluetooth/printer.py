# A Bluetooth printer on the guest's second controller.
#   printer.py classic PAPER   RFCOMM on channel 1, and on channel 2 for paired computers only
#   printer.py le PAPER        a cat printer, GB01, that says stop for a second after every 10000 bytes,
#                              and answers that its battery is low
# It writes its address to /tmp/address once it is ready. While /tmp/hang-up exists, it drops the link in place of stopping.
import os, socket, struct, subprocess, sys
import dbus, dbus.service
from dbus.mainloop.glib import DBusGMainLoop
from gi.repository import GLib

PROPERTIES, ADAPTER, CHARACTERISTIC = "org.freedesktop.DBus.Properties", "org.bluez.Adapter1", "org.bluez.GattCharacteristic1"
STOP, GO = "5178ae0101001070ff", "5178ae0101000000ff"
ASK, BATTERY_LOW = bytes.fromhex("5178a30001000000ff"), "5178a30101000838ff"
SOL_BLUETOOTH, BT_SECURITY, BT_SECURITY_HIGH = 274, 4, 3

DBusGMainLoop(set_as_default=True)
bus = dbus.SystemBus()
adapter = bus.get_object("org.bluez", "/org/bluez/hci1")
address = str(adapter.Get(ADAPTER, "Address", dbus_interface=PROPERTIES))
paper = open(sys.argv[2], "ab", 0)


def ready():
    with open("/tmp/address", "w") as file:
        file.write(address)


def listen(channel):
    server = socket.socket(socket.AF_BLUETOOTH, socket.SOCK_STREAM, socket.BTPROTO_RFCOMM)
    if channel == 2:
        server.setsockopt(SOL_BLUETOOTH, BT_SECURITY, struct.pack("BB", BT_SECURITY_HIGH, 0))
    server.bind((address, channel))
    server.listen(1)
    return server


if sys.argv[1] == "classic":
    adapter.Set(ADAPTER, "Discoverable", True, dbus_interface=PROPERTIES, signature="ssv")
    open_to_all, paired_only = listen(1), listen(2)
    ready()
    while True:
        with open_to_all.accept()[0] as link:
            try:
                while (data := link.recv(4096)) and not os.path.exists("/tmp/hang-up"):
                    paper.write(data)
            except OSError:
                pass


class Node(dbus.service.Object):
    """One object of the GATT application, or the advertisement."""

    def __init__(self, path, interface, properties):
        super().__init__(bus, path)
        self.path, self.interface, self.properties = path, interface, properties
        self.received, self.overrun = 0, None

    @dbus.service.method(PROPERTIES, "s", "a{sv}")
    def GetAll(self, _):
        return self.properties

    @dbus.service.signal(PROPERTIES, "sa{sv}as")
    def PropertiesChanged(self, interface, changed, gone):
        pass

    @dbus.service.method("org.freedesktop.DBus.ObjectManager", "", "a{oa{sa{sv}}}")
    def GetManagedObjects(self):
        return {node.path: {node.interface: node.properties} for node in (service, inlet, outlet)}

    @dbus.service.method(CHARACTERISTIC, "", "")
    def StartNotify(self):
        pass

    @dbus.service.method(CHARACTERISTIC, "", "")
    def StopNotify(self):
        pass

    @dbus.service.method(CHARACTERISTIC, "aya{sv}", "", byte_arrays=True)
    def WriteValue(self, value, options):
        paper.write(value)
        if ASK in value:
            notify(BATTERY_LOW)
        self.received += len(value)
        if self.overrun is not None:
            self.overrun += len(value)
        elif self.received >= 10000 and os.path.exists("/tmp/hang-up"):
            self.received = 0
            device = bus.get_object("org.bluez", options["device"])
            device.Disconnect(dbus_interface="org.bluez.Device1", ignore_reply=True)
        elif self.received >= 10000:
            self.overrun = 0
            notify(STOP)
            GLib.timeout_add(1000, self.go_on)

    def go_on(self):
        print("bytes after stop:", self.overrun, flush=True)
        self.received, self.overrun = 0, None
        notify(GO)


def notify(text):
    outlet.PropertiesChanged(CHARACTERISTIC, {"Value": dbus.ByteArray(bytes.fromhex(text))}, [])


def uuid(short):
    return f"0000{short}-0000-1000-8000-00805f9b34fb"


def characteristic(short, flag):
    properties = {"UUID": uuid(short), "Service": dbus.ObjectPath("/app/service"), "Flags": dbus.Array([flag], "s")}
    return Node(f"/app/service/{short}", CHARACTERISTIC, properties)


def register(method, path, manager, then):
    adapter.get_dbus_method(method, manager)(path, {}, signature="oa{sv}", reply_handler=then, error_handler=sys.exit)


application = Node("/app", "", {})
service = Node("/app/service", "org.bluez.GattService1", {"UUID": uuid("ae30"), "Primary": True})
inlet, outlet = characteristic("ae01", "write-without-response"), characteristic("ae02", "notify")
advertisement = Node(
    "/advertisement",
    "org.bluez.LEAdvertisement1",
    {"Type": "peripheral", "LocalName": "GB01", "Discoverable": True, "ServiceUUIDs": dbus.Array(["ae30"], "s")},
)
# With both kinds of radio on, BlueZ would connect by classic Bluetooth.
for setting in ("power", "off"), ("bredr", "off"), ("power", "on"):
    subprocess.run(["btmgmt", "--index", "1", *setting], input=b"", stdout=subprocess.DEVNULL, timeout=60)
adapter.Set(ADAPTER, "Alias", "GB01", dbus_interface=PROPERTIES, signature="ssv")
register(
    "RegisterApplication",
    "/app",
    "org.bluez.GattManager1",
    lambda: register("RegisterAdvertisement", "/advertisement", "org.bluez.LEAdvertisingManager1", ready),
)
GLib.MainLoop().run()
