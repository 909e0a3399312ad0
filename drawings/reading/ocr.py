"""The lettering of a scanned sheet, by RapidOCR. It is the optional extra `ocr`."""

import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image

from drawings.reading.found import Box, Text, around

_TILE, _OVERLAP = 1280, 160
# In pixels. A box this near to where a tile was cut may be part of a longer text.
_CUT = 6
_SURE, _LEAST_SCORE = 0.9, 0.6
_SHARE_OF_FINDING, _SHARE_OF_TURNING = 0.6, 0.2
_SAMPLE = 60
# The detector draws its boxes this much taller than the letters.
_LETTERS_IN_BOX = 0.8
_UP, _DOWN, _LEFT, _RIGHT = (0.0, -1.0), (0.0, 1.0), (-1.0, 0.0), (1.0, 0.0)
_QUARTER_TURNS = {_RIGHT: 0, _DOWN: 1, _LEFT: 2, _UP: 3}


def lettering_of(image: Image.Image, progress: Callable[[float], None] = lambda done: None) -> list[Text]:
    """In pixels."""
    grey = np.asarray(image.convert("L"))
    if not _has_ink(grey):
        return []
    engine, texts, share = _engine(), [], _SHARE_OF_FINDING
    boxes = _whole(list(_boxes(engine, grey, lambda done: progress(done * _SHARE_OF_FINDING))))
    # On its side, the two lines of a bubble are taken for one.
    if turns := _turns_to_upright(engine, grey, boxes):
        grey, share = np.rot90(grey, turns), _SHARE_OF_FINDING + _SHARE_OF_TURNING
        again = _boxes(engine, grey, lambda done: progress(_SHARE_OF_FINDING + done * _SHARE_OF_TURNING))
        boxes = _whole(list(again))
    for count, box in enumerate(boxes):
        if count % 20 == 0:
            progress(share + (1 - share) * count / len(boxes))
        if text := _read(engine, grey, box):
            texts.append(_turned_back(text, turns, *grey.shape))
    return tidied(texts)


def _turns_to_upright(engine: Any, grey: Any, boxes: list[Box]) -> int:
    """Anticlockwise. Many sheets have upright text too, so it takes a clear majority."""
    sample = (_read(engine, grey, box) for box in boxes[:: len(boxes) // _SAMPLE + 1])
    ways = Counter(each.direction for each in sample if each and len(each.text) > 3)
    way = max(ways, key=ways.__getitem__, default=_RIGHT)
    return _QUARTER_TURNS[way] if ways[way] > 2 * ways[_RIGHT] else 0


def _turned_back(text: Text, turns: int, height: int, width: int) -> Text:
    (left, top, right, bottom), (dx, dy) = text.box, text.direction
    for _turn in range(turns):
        left, top, right, bottom = height - bottom, left, height - top, right
        height, width, dx, dy = width, height, -dy, dx
    return text._replace(box=(left, top, right, bottom), direction=(dx, dy))


def tidied(texts: list[Text]) -> list[Text]:
    """Undoes the usual misreadings of a bubble: its rim as a bracket, I as l, and 0 as O."""
    return [each._replace(text=_tidy(each.text)) for each in texts]


def _tidy(text: str) -> str:
    if (bare := text.strip("()[]（）/\\ ")).replace("|", "").isalnum():
        text = bare
    if re.fullmatch(r"[A-Z][A-Z]{0,2}[l|!][A-Z]{0,3}|[AFLPT]1[ACRST]{0,3}", text):
        return re.sub("[l|!1]", "I", text)
    return re.sub(r"(?<=\d)[Oo](?=\d)|(?<=^[AFLPTY])[Oo](?=\d{3}$)", "0", text)


def _engine() -> Any:
    from rapidocr import RapidOCR

    spec = find_spec("rapidocr")
    models = Path(str(spec and spec.origin)).with_name("models")
    return RapidOCR(
        params={
            # With no path, RapidOCR downloads a model that it finds missing or altered.
            "Det.model_path": str(max(models.glob("*_det_*.onnx"))),
            "Rec.model_path": str(max(models.glob("*_rec_*.onnx"))),
            "Cls.model_path": str(max(models.glob("*_cls_*.onnx"))),
            "Global.log_level": "critical",
            "Global.use_cls": False,
            "Global.use_vertical_padding": False,
            "Det.limit_side_len": 64,
            "Det.box_thresh": 0.4,
            # A tag is short, and padding it to the usual 320 would take most of the time.
            "Rec.rec_img_shape": [3, 48, 96],
            "EngineConfig.onnxruntime.intra_op_num_threads": 1,
            "EngineConfig.onnxruntime.inter_op_num_threads": 1,
            "EngineConfig.onnxruntime.enable_cpu_mem_arena": True,
        }
    )


def _has_ink(grey: Any) -> bool:
    return min(grey.shape) >= 32 and int(grey.max()) - int(grey.min()) > 40


def _spans(length: int) -> list[tuple[int, int]]:
    count = max(math.ceil((length - _OVERLAP) / (_TILE - _OVERLAP)), 1)
    step = math.ceil((length - _OVERLAP) / count)
    return [(index * step, min((index + 1) * step + _OVERLAP, length)) for index in range(count)]


def _boxes(engine: Any, grey: Any, progress: Callable[[float], None]) -> Iterator[tuple[Box, bool]]:
    """Each with whether a tile's edge cuts it."""
    height, width = grey.shape
    tiles = [(across, down) for down in _spans(height) for across in _spans(width)]
    for count, ((left, right), (top, bottom)) in enumerate(tiles):
        progress(count / len(tiles))
        tile = grey[top:bottom, left:right]
        found = engine(np.dstack([tile] * 3), use_det=True, use_rec=False) if _has_ink(tile) else None
        for corners in () if getattr(found, "boxes", None) is None else found.boxes:  # type: ignore[union-attr]
            (x0, y0), (x1, y1) = np.add([corners.min(axis=0), corners.max(axis=0)], (left, top))
            gaps = (left and x0 - left < _CUT, top and y0 - top < _CUT)
            far_gaps = (right < width and right - x1 < _CUT, bottom < height and bottom - y1 < _CUT)
            yield (float(x0), float(y0), float(x1), float(y1)), any((*gaps, *far_gaps))


def _whole(found: list[tuple[Box, bool]]) -> list[Box]:
    """One box for each text: tiles overlap, and a long text comes in pieces."""
    kept: list[tuple[Box, bool]] = []
    for box, is_cut in sorted(found, key=lambda each: (each[1], -_area(each[0]))):
        for index, (other, other_is_cut) in enumerate(kept):
            shared = _area((*map(max, box[:2], other[:2]), *map(min, box[2:], other[2:])))
            if shared and is_cut and other_is_cut and _in_line(box, other):
                kept[index] = around(box, other), True
                break
            if shared > 0.6 * min(_area(box), _area(other)):
                break
        else:
            kept.append((box, is_cut))
    return [box for box, _is_cut in kept]


def _area(box: tuple[float, ...]) -> float:
    return max(box[2] - box[0], 0) * max(box[3] - box[1], 0)


def _in_line(box: Box, other: Box) -> bool:
    axis = int(box[2] - box[0] > box[3] - box[1])
    return abs(box[axis] - other[axis]) + abs(box[axis + 2] - other[axis + 2]) < 0.6 * (
        box[axis + 2] - box[axis]
    )


def _read(engine: Any, grey: Any, box: Box) -> Text | None:
    left, top, right, bottom = (max(round(each), 0) for each in box)
    crop, best = grey[top:bottom, left:right], None
    if min(crop.shape) < 6:
        return None
    # Two narrow letters, as in "PI", are about as tall as they are wide.
    is_tall = crop.shape[0] > 1.4 * crop.shape[1]
    least = _LEAST_SCORE
    for direction in (_UP, _DOWN, _RIGHT) if is_tall else (_RIGHT, _LEFT):
        upright = np.rot90(crop, _QUARTER_TURNS[direction])
        answer = engine(np.dstack([upright] * 3), use_det=False, use_rec=True)
        if answer.txts and answer.txts[0].strip() and answer.scores[0] > least:
            # The usual way up is taken unless another is clearly better.
            least = answer.scores[0] + 0.1
            best = Text(answer.txts[0].strip(), box, upright.shape[0] * _LETTERS_IN_BOX, direction)
            if answer.scores[0] > _SURE:
                break
    return best
