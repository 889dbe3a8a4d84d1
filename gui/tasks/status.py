"""The status bar: the running task with its progress and Cancel, or else the last outcome."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QStatusBar, QToolButton

from ..widgets.labels import ElidedLabel
from .runner import Runner, Task

_SHOW_AFTER_SECONDS = 0.3
_BAR_STEPS = 1000


class StatusBar(QStatusBar):
    """Follows a runner. A task appears only once it has run for a moment, so that quick ones do not flicker."""

    def __init__(self, runner: Runner) -> None:
        super().__init__()
        self._runner = runner
        self._outcome = ""
        self._hint = ""
        self._task: Task | None = None
        self.label = ElidedLabel()
        self.label.setContentsMargins(6, 3, 6, 3)
        self.bar = QProgressBar(textVisible=False)
        self.bar.setMaximumWidth(180)
        self.bar.setAccessibleName("Progress")
        self.cancel_button = QToolButton()
        self.cancel_button.setText("Cancel")
        self.cancel_button.setStyleSheet("padding: 0 6px")
        self.cancel_button.clicked.connect(self._cancel)
        self.addWidget(self.label, 1)
        self.addPermanentWidget(self.bar)
        self.addPermanentWidget(self.cancel_button)
        self.setSizeGripEnabled(False)
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._update)
        runner.activity_changed.connect(self._update)
        runner.cancelled.connect(self._note_cancelled)
        self._update()

    def say(self, outcome: str) -> None:
        """Sets the text that is shown whenever no task is."""
        self._outcome = outcome
        self._update()

    def hint(self, text: str) -> None:
        """Shows a text over everything else, until it is called with none."""
        if text != self._hint:
            self._hint = text
            self._update()

    def _note_cancelled(self, title: str) -> None:
        self.say(f"Cancelled: {title}")

    def _cancel(self) -> None:
        if self._task:
            self._runner.cancel(self._task)

    def _update(self) -> None:
        if self._runner.is_idle:
            self._timer.stop()
        elif not self._timer.isActive():
            self._timer.start()
        self._task = self._slow_task()
        self.bar.setVisible(self._task is not None)
        self.cancel_button.setVisible(self._task is not None and self._task.can_be_cancelled)
        if self._hint:
            self.label.setText(self._hint)
        elif self._task:
            self._show_progress(self._task)
        else:
            self.label.setText(self._outcome)

    def _slow_task(self) -> Task | None:
        for task in self._runner.running:
            if task.age > _SHOW_AFTER_SECONDS:
                return task
        return None

    def _show_progress(self, task: Task) -> None:
        if task.step in ("", task.title):
            self.label.setText(f"{task.title}…")
        else:
            self.label.setText(f"{task.title}: {task.step}…")
        if task.share is None:
            # An empty range makes Qt show that it is busy.
            self.bar.setRange(0, 0)
        else:
            self.bar.setRange(0, _BAR_STEPS)
            self.bar.setValue(int(task.share * _BAR_STEPS))
