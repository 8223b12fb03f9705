"""The module under app.cli of each command, which is imported only when it is needed."""

COMMANDS = {
    "edit": "edit",
    "demo": "demo",
    "import": "import_",
    "table": "write_table",
    "check": "check",
    "simulate": "simulate",
    "export": "export",
    "phases": "manage_phases",
    "report": "write_report",
    "compare": "compare",
    "comments": "manage_comments",
    "waive": "waive",
    "prices": "prices",
    "cells": "manage_cells",
    "approve": "approve",
    "issue": "issue",
    "reissue": "reissue",
    "place-signals": "place_signals",
    "standard": "standard",
    "self-test": "self_test",
}
