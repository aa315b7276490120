"""A drawing that zooms, pans and fits."""

import numpy as np
from PySide6.QtCore import QEasingCurve, QEvent, QPointF, QRectF, QSize, Qt, QVariantAnimation, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from ui.app.theme import ink
from ui.drawing.paint import between, centred
from ui.widgets.basics import plain_tip

MARGIN = 8
ZOOM = 1.6  # of one step
ANIMATION_MILLISECONDS = 260
PICTURE_RATIO = 2
VEIL_ALPHA = 235  # of 255


class Drawing(QWidget):
    """A drawing is a widget that can be saved as a picture, and whose tooltip depends on what is under the pointer."""

    def describe(self, point: QPointF) -> str:
        """Returns the tooltip for a point, or an empty text for none."""
        return ""

    def picture(self) -> QImage:
        """Returns the drawing as it is shown, sharp enough to print."""
        image = QImage(self.size() * PICTURE_RATIO, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(PICTURE_RATIO)
        image.fill(ink("panel"))
        self.paint_picture(image)
        return image

    def copy_picture(self) -> None:
        QApplication.clipboard().setImage(self.picture())

    def paint_picture(self, image: QImage) -> None:
        self.render(image, renderFlags=QWidget.RenderFlag.DrawChildren)

    def render_offscreen(self, size: QSize) -> QImage:
        """Renders a drawing that is never shown at this size, and then deletes it."""
        self.setAttribute(Qt.WidgetAttribute.WA_DontShowOnScreen)
        self.setStyleSheet(f"QLabel {{ color: {ink('muted').name()}; }}")
        self.resize(size)
        self.show()
        self.picture()  # a chart sizes its axes as it paints
        QApplication.sendPostedEvents(None, QEvent.Type.LayoutRequest)
        image = self.picture()
        self.close()
        self.deleteLater()
        return image

    def event(self, event: QEvent) -> bool:
        if not (isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip):
            return super().event(event)
        text = self.describe(QPointF(event.pos()))
        QToolTip.showText(event.globalPos(), text and plain_tip(text), self)
        return True


class Canvas(Drawing):
    """A canvas shows part of a `world` rectangle, which the user zooms and pans.

    Subclasses paint in pixels, so that text and lines stay sharp; `on_screen` converts to them.
    What stands still is painted once into a cached backdrop, which `update_backdrop` may amend for each frame.
    """

    closest_scale = 400.0  # pixels to a unit of the world
    view_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.world = QRectF(0, 0, 1, 1)
        self.scale, self.origin = 1.0, QPointF()
        self.greyed_out = np.zeros((0, 4))  # rectangles of the world that are greyed out
        self._fitted = True
        self._backdrop: QPixmap | None = None
        self._pressed: QPointF | None = None
        self._panning = False
        self._animation = QVariantAnimation(self, duration=ANIMATION_MILLISECONDS, startValue=0.0, endValue=1.0)
        self._animation.setEasingCurve(QEasingCurve.Type.InOutQuad)
        self._path = (self.world, self.world)
        self._animation.valueChanged.connect(lambda share: self._show(between(*self._path, share)))
        self.setMinimumSize(200, 110)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def paint_backdrop(self, painter: QPainter) -> None:
        """Paints what stands still. It is called again only after `redraw`."""
        raise NotImplementedError

    def update_backdrop(self, painter: QPainter) -> None:
        """Repaints the parts of the cached backdrop that have changed since the last frame."""
        raise NotImplementedError

    def paint_moving(self, painter: QPainter) -> None:
        """Paints what moves, over the backdrop, in every frame."""
        raise NotImplementedError

    def click(self, point: QPointF) -> None:
        raise NotImplementedError

    def set_world(self, world: QRectF) -> None:
        if world != self.world:
            self.world, self._fitted = world, True
            self._animation.stop()
            self._show(self._fitted_view)
        self.redraw()

    def redraw(self) -> None:
        self._backdrop = None
        self.update()

    def on_screen(self, rect: QRectF) -> QRectF:
        return QRectF(rect.topLeft() * self.scale + self.origin, rect.size() * self.scale)

    def in_world(self, point: QPointF) -> QPointF:
        return (point - self.origin) / self.scale

    @property
    def view(self) -> QRectF:
        return QRectF(self.in_world(QPointF()), self.size().toSizeF() / self.scale)

    def fit(self) -> None:
        self._animate_to(self._fitted_view)
        self._fitted = True

    def zoom(self, factor: float) -> None:
        self.look_at(self.view.center(), self.scale * factor)

    def look_at(self, centre: QPointF, scale: float) -> None:
        scale = self._clamped_scale(scale)
        width, height, middle = self.width() / scale, self.height() / scale, self.world.center()
        # Show no more empty space round the world than is needed.
        spare_x, spare_y = max(0, (self.world.width() - width) / 2), max(0, (self.world.height() - height) / 2)
        shift = centre - middle
        shift = QPointF(min(max(shift.x(), -spare_x), spare_x), min(max(shift.y(), -spare_y), spare_y))
        self._animate_to(centred(middle + shift, width, height))

    def reveal(self, rect: QRectF) -> None:
        """Pans to a rectangle of the world, unless it is in view or about to be."""
        heading_for = self._path[1] if self._animation.state() == QVariantAnimation.State.Running else self.view
        if not heading_for.contains(rect):
            self.look_at(rect.center(), self.width() / heading_for.width())

    @property
    def _fitted_view(self) -> QRectF:
        room = (
            (self.width() - 2 * MARGIN) / self.world.width(),
            (self.height() - 2 * MARGIN) / self.world.height(),
        )
        scale = min(*room, self.closest_scale)
        return centred(self.world.center(), self.width() / scale, self.height() / scale)

    def _clamped_scale(self, scale: float) -> float:
        return min(max(scale, 0.7 * self.width() / self._fitted_view.width()), self.closest_scale)

    def _animate_to(self, view: QRectF) -> None:
        self._animation.stop()
        self._path, self._fitted = (self.view, view), False
        self._animation.start()

    def _show(self, view: QRectF) -> None:
        self.scale = self.width() / view.width()
        self.origin = QRectF(self.rect()).center() - view.center() * self.scale
        self.redraw()
        self.view_changed.emit()

    def follow(self, leader: "Canvas") -> None:
        """Keeps showing the same part of the world as another canvas."""

        def catch_up() -> None:
            self._animation.stop()
            self.scale, self._fitted = leader.scale, leader._fitted
            self.origin = QRectF(self.rect()).center() - leader.view.center() * self.scale
            self.redraw()

        leader.view_changed.connect(catch_up)

    def _jump_to(self, origin: QPointF, scale: float) -> None:
        self._animation.stop()
        self.origin, self.scale, self._fitted = origin, scale, False
        self.redraw()
        self.view_changed.emit()

    def _paint_still(self, painter: QPainter) -> None:
        self.paint_backdrop(painter)
        if len(self.greyed_out):
            (veil := QColor(ink("floor"))).setAlpha(VEIL_ALPHA)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
            for rect in (self.greyed_out * self.scale + (self.origin.x(), self.origin.y(), 0, 0)).tolist():
                painter.fillRect(QRectF(*rect), veil)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    def paint_picture(self, image: QImage) -> None:
        with QPainter(image) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._paint_still(painter)
            self.paint_moving(painter)
        self.redraw()

    def paintEvent(self, event: QPaintEvent) -> None:
        ratio = self.devicePixelRatioF()
        fresh = self._backdrop is None or self._backdrop.devicePixelRatio() != ratio
        if self._backdrop is None or fresh:
            self._backdrop = QPixmap(self.size() * ratio)
            self._backdrop.setDevicePixelRatio(ratio)
            self._backdrop.fill(ink("panel"))
        with QPainter(self._backdrop) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            (self._paint_still if fresh else self.update_backdrop)(painter)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._backdrop)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self.paint_moving(painter)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.PaletteChange, QEvent.Type.StyleChange):
            self.redraw()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._fitted:
            self._animation.stop()
            self._show(self._fitted_view)
        self.redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        scale = self._clamped_scale(self.scale * 1.25 ** (event.angleDelta().y() / 120))
        self._jump_to(event.position() - self.in_world(event.position()) * scale, scale)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() != Qt.MouseButton.RightButton:
            self._pressed, self._panning = event.position(), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        shift = event.position() - self._pressed
        if self._panning or shift.manhattanLength() >= QApplication.startDragDistance() / 2:
            self._pressed, self._panning = event.position(), True
            self.setCursor(Qt.CursorShape.ClosedHandCursor)
            self._jump_to(self.origin + shift, self.scale)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        clicked, self._pressed = self._pressed is not None and not self._panning, None
        self.unsetCursor()
        if clicked:
            self.click(event.position())
