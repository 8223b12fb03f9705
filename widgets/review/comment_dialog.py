"""Writing a comment or a reply."""

from PySide6.QtWidgets import QCheckBox, QFormLayout, QPlainTextEdit, QWidget

from model.design import Design
from model.design.review import Anchor, Comment
from model.review.comments import add_comment, anchor_text, change_comment, reply_to
from model.review.entries import require_text
from widgets.forms.form_dialog import FormDialog
from widgets.forms.small_widgets import plain_label
from widgets.review.common import reviewer_field
from widgets.session import Session


class _Writing(FormDialog):
    def __init__(self, session: Session, parent: QWidget | None, title: str, about: str) -> None:
        super().__init__(parent, title)
        self._session = session
        self.text = QPlainTextEdit(tabChangesFocus=True)
        self.author = reviewer_field(session)
        self.form = QFormLayout()
        self.form.addRow(plain_label(about if len(about) < 400 else about[:400] + "…"))
        self.form.addRow("&Text", self.text)
        self.form.addRow("&Author", self.author)
        self.body.addLayout(self.form)
        self.text.setFocus()
        self.resize(480, 260)

    def edited(self, design: Design, author: str, text: str) -> Design:
        raise NotImplementedError

    def commit(self) -> bool:
        design = self.edited(self._session.committed, self.author.text(), self.text.toPlainText())
        self._session.apply(self.windowTitle().capitalize(), design)
        return True


class CommentDialog(_Writing):
    def __init__(
        self, session: Session, anchor: Anchor, parent: QWidget | None, *, cloud: bool = False
    ) -> None:
        about = anchor_text(session.committed, anchor) or "the design as a whole"
        super().__init__(session, parent, "Add Comment", f"About {about}")
        self._anchor = anchor
        self.cloud = QCheckBox("Draw a &cloud round it")
        self.cloud.setEnabled(anchor.span is not None)
        self.cloud.setChecked(cloud)
        self.form.addRow("", self.cloud)

    def edited(self, design: Design, author: str, text: str) -> Design:
        return add_comment(design, self._anchor, author, text, cloud=self.cloud.isChecked())


class ReplyDialog(_Writing):
    def __init__(self, session: Session, comment: Comment, parent: QWidget | None) -> None:
        super().__init__(session, parent, "Reply", f"{comment.author}: {comment.text}")
        self._number = comment.number

    def edited(self, design: Design, author: str, text: str) -> Design:
        return reply_to(design, self._number, author, text)


class RewordDialog(_Writing):
    def __init__(self, session: Session, comment: Comment, parent: QWidget | None) -> None:
        super().__init__(session, parent, "Edit Comment", f"Comment {comment.number}")
        self._number = comment.number
        self.text.setPlainText(comment.text)
        self.form.setRowVisible(self.author, False)

    def edited(self, design: Design, author: str, text: str) -> Design:
        return change_comment(design, self._number, text=require_text(text, "comment"))
