# What usb.test.ts runs in the guest. Each step leaves NAME.status, .stdout and .stderr in /out, and NAME.prn
# if the printer was on.
export CUPS_SERVER=/tmp/no-cups.sock
walden="/out/walden.md -p escp"

start() {
  name=$1
  shift
  echo "$name at $(cut -d' ' -f1 /proc/uptime) s"
  "$@" >"/out/$name.stdout" 2>"/out/$name.stderr" &
  job=$!
}
finish() {
  wait $job
  echo $? >"/out/$name.status"
}
step() {
  start "$@"
  finish
}
# printer_on SECONDS_WITHOUT_PAPER
printer_on() {
  rm -f /tmp/stalled /tmp/paper
  perl /printer.pl /tmp/paper "$1" &
  printer=$!
  until [ -e /tmp/paper ]; do sleep 0.1; done
}
printer_off() {
  until [ "$size" = "$(wc -c </tmp/paper)" ]; do size=$(wc -c </tmp/paper) && sleep 1; done
  size=
  kill $printer
  wait $printer 2>/dev/null
  cp /tmp/paper "/out/$name.prn"
}
until_stalled() {
  while [ ! -e /tmp/stalled ] && kill -0 $job 2>/dev/null; do sleep 0.1; done
  # Long enough for the device's buffers to fill.
  sleep 5
}
plug_in() {
  echo dummy_udc.0 >"$GADGET/UDC"
  until [ -e /dev/usb/lp0 ]; do sleep 0.1; done
}
unplug() {
  echo >"$GADGET/UDC"
  while [ -e /dev/usb/lp0 ]; do sleep 0.1; done
}

step devices node dist/cli.cjs devices
printer_on 0
step status node dist/cli.cjs status -p escp -d usb://04b8:0005
printer_off
step parallel node dist/cli.cjs print /out/packets.txt -d parallel:/dev/lp0
step uart node dist/cli.cjs print /out/packets.txt -d 'serial:/dev/ttyS1?baud=115200+flow=dtrdsr'
cp /out/ttyS1.prn /out/uart.prn

# TCXONC stops the port's output as an XOFF does, so that the kernel's drain never ends by itself.
perl -e 'sysopen(my $port, "/dev/ttyS1", 04002) or die $!; ioctl($port, 0x540A, 0) or die $!; sleep' &
step uart-stopped node dist/cli.cjs print /out/packets.txt -d serial:/dev/ttyS1 --timeout 2

for way in usb lp; do
  [ $way = usb ] && to='usb://EPSON/LX-350?serial=SN1' || to=/dev/usb/lp0

  printer_on 10
  step $way-walden node dist/cli.cjs print $walden -d $to
  printer_off

  printer_on 0
  step $way-packets node dist/cli.cjs print /out/packets.txt -d $to
  printer_off

  printer_on 3600
  start $way-interrupted node dist/cli.cjs print $walden -d $to
  until_stalled
  kill -INT $job
  finish
  ls /dev/usb >/out/$way-interrupted.nodes
  printer_off
  unplug
  plug_in

  printer_on 3600
  start $way-unplugged node dist/cli.cjs print $walden -d $to
  until_stalled
  unplug
  finish
  printer_off
  plug_in
done

# Root without its powers is refused like any user, and can still read the checkout.
echo lp:x:7: >/etc/group
chown 1:7 /dev/usb/lp0 /dev/bus/usb/*/*
chmod 660 /dev/usb/lp0
chmod 644 /dev/bus/usb/*/*
step usb-denied /usr/bin/setpriv --bounding-set=-all node dist/cli.cjs print /out/packets.txt -d usb://04b8:0005
step lp-denied /usr/bin/setpriv --bounding-set=-all node dist/cli.cjs print /out/packets.txt -d /dev/usb/lp0
