# What bluetooth.test.ts runs in the guest: BlueZ with two emulated controllers, the computer's and the printer's.
# Each step leaves NAME.status and NAME.said in /out. /out/settings names KERNEL, NODE_PATH, CLASSIC_JOB and LE_JOB.
. /out/settings
export CUPS_SERVER=/tmp/no-cups.sock NODE_PATH
nobody=00:AA:01:09:09:09

step() {
  name=$1
  shift
  echo "$name at $(cut -d' ' -f1 /proc/uptime) s"
  node platen/dist/cli.cjs "$@" >"/out/$name.said" 2>&1
  echo $? >"/out/$name.status"
}
power() {
  until dbus-send --system --print-reply --dest=org.bluez /org/bluez/$1 org.freedesktop.DBus.Properties.Set \
    string:org.bluez.Adapter1 string:Powered variant:boolean:$2 >/dev/null 2>&1; do sleep 0.3; done
}
printer_on() {
  rm -f /tmp/address /tmp/hang-up
  python3 /out/printer.py $1 /tmp/$1.prn >/out/$1.log 2>&1 &
  printer=$!
  until [ -s /tmp/address ] || ! kill -0 $printer; do sleep 0.3; done
  address=$(cat /tmp/address)
}

step classic-no-adapter status -d bluetooth://$nobody
step le-no-adapter status -d ble://GB01

/usr/sbin/modprobe -d "$KERNEL" -a sha512_generic ctr drbg ecb cmac aes_generic algif_hash algif_skcipher hci_vhci rfcomm
mkdir -p /run/dbus /var/lib/bluetooth /etc/bluetooth
ln -s /run /var/run
echo root:x:0:0::/:/bin/sh >/etc/passwd
echo 0123456789abcdef0123456789abcdef >/etc/machine-id
printf '[GATT]\nExchangeMTU=123\n[General]\nReverseServiceDiscovery=false\n' >/etc/bluetooth/main.conf
cat >/etc/bus.conf <<END
<busconfig><listen>unix:path=/run/dbus/system_bus_socket</listen><auth>EXTERNAL</auth>
<policy context="default"><allow user="*"/><allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/></policy>
</busconfig>
END
dbus-daemon --config-file=/etc/bus.conf --fork
btvirt -l2 >/dev/null 2>&1 &
until [ -e /sys/class/bluetooth/hci1 ]; do sleep 0.1; done
/usr/libexec/bluetooth/bluetoothd -n >/out/bluetoothd.log 2>&1 &
power hci1 true
power hci0 false
step le-off status -d ble://GB01
power hci0 true

printer_on classic
step classic print $CLASSIC_JOB -d bluetooth://$address
cp /tmp/classic.prn /out
touch /tmp/hang-up
step classic-lost print $CLASSIC_JOB -d bluetooth://$address
step classic-unpaired status -d "bluetooth://$address?channel=2"
step classic-absent status -d "bluetooth://$nobody?contimeout=8"
kill $printer
# BlueZ would remember the printer as a classic one.
dbus-send --system --print-reply --dest=org.bluez /org/bluez/hci0 org.bluez.Adapter1.RemoveDevice \
  "objpath:/org/bluez/hci0/dev_$(echo $address | tr : _)" >/dev/null
power hci0 false
power hci0 true

printer_on le
step devices devices --bluetooth
step le print $LE_JOB -d ble://gb01
cp /tmp/le.prn /out
step le-absent status -d 'ble://MX10?contimeout=3'
touch /tmp/hang-up
step le-lost print $LE_JOB -d ble://$address
