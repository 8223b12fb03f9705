from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication


def drop_file(window, path):
    """Drag a file onto the window and let go, as a file manager does."""
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(path)])
    for kind in (QDragEnterEvent, QDropEvent):
        details = (Qt.CopyAction, data, Qt.LeftButton, Qt.NoModifier)
        try:
            event = kind(QPointF(), *details)
        except TypeError:  # an older Qt takes only whole pixels
            event = kind(QPoint(), *details)
        QApplication.sendEvent(window, event)
        assert event.isAccepted()
