"""A stand-in for RealtimeKit. It grants what it may, and prints each thread, its priority and whether it got it."""
import os

import dbus.mainloop.glib
import dbus.service
from gi.repository import GLib

NAME = "org.freedesktop.RealtimeKit1"


class Kit(dbus.service.Object):
    @dbus.service.method(NAME, in_signature="tu")
    def MakeThreadRealtime(self, thread: int, priority: int) -> None:
        try:
            os.sched_setscheduler(thread, os.SCHED_RR | os.SCHED_RESET_ON_FORK, os.sched_param(priority))
            outcome = "granted"
        except OSError:
            outcome = "refused"
        print(int(thread), int(priority), outcome, flush=True)


bus = dbus.SystemBus(mainloop=dbus.mainloop.glib.DBusGMainLoop())
kit = Kit(dbus.service.BusName(NAME, bus), "/org/freedesktop/RealtimeKit1")
GLib.MainLoop().run()
