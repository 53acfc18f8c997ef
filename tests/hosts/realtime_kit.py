"""A stand-in for RealtimeKit, which prints each thread and priority that it is asked for."""
import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

NAME = "org.freedesktop.RealtimeKit1"


class Kit(dbus.service.Object):
    @dbus.service.method(NAME, in_signature="tu")
    def MakeThreadRealtime(self, thread: int, priority: int) -> None:
        print(int(thread), int(priority), flush=True)


bus = dbus.SystemBus(mainloop=dbus.mainloop.glib.DBusGMainLoop())
kit = Kit(dbus.service.BusName(NAME, bus), "/org/freedesktop/RealtimeKit1")
GLib.MainLoop().run()
