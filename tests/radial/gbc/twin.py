"""The errors as they are defined, in plain loops, from angles and points alone."""

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist


def min_max(raw):
    span = np.ptp(raw, axis=0)
    return (raw - raw.min(axis=0)) / np.where(span > 0, span, 1)


def stress(shown, due):
    return np.sqrt(((shown - due) ** 2).sum() / (due**2).sum())


def vv(values, angles):
    apart = 1 - pd.DataFrame(values).corr().fillna(0).to_numpy()
    np.fill_diagonal(apart, 0)
    order = np.argsort(angles, kind="stable")
    beta = 2 * np.pi / sum(apart[a, b] for a, b in zip(order, np.roll(order, -1), strict=True))
    arcs = np.array([[min(abs(a - b), 2 * np.pi - abs(a - b)) for a in angles] for b in angles])
    return stress(arcs, beta * apart)


def ray(anchor, point, corners):
    """Try every edge, and take the farthest that the ray meets."""
    (x, y), length = anchor, np.hypot(*(point - anchor))
    if length < 1e-9:
        return length
    dx, dy = (point - anchor) / length
    hits = []
    for (ax, ay), (bx, by) in zip(corners, corners[1:] + corners[:1], strict=True):
        across = dx * (by - ay) - dy * (bx - ax)
        if abs(across) > 1e-12:
            reach = ((ax - x) * (by - ay) - (ay - y) * (bx - ax)) / across
            along = ((ax - x) * dy - (ay - y) * dx) / across
            if reach > 1e-7 and -1e-7 <= along <= 1 + 1e-7:
                hits.append(reach)
    return max(hits, default=length)


def dv_lengths(values, angles, points):
    anchors = np.column_stack([np.cos(angles), np.sin(angles)])
    corners = anchors[np.argsort(angles)].tolist()
    rays = np.array([[ray(anchor, point, corners) for anchor in anchors] for point in points])
    return cdist(points, anchors), (1 - values) * rays


def dv(values, angles, points):
    return stress(*dv_lengths(values, angles, points))


def dd_lengths(values, points, metric="euclidean"):
    shown, due = cdist(points, points), cdist(values, values, metric)
    return shown / shown.sum(axis=1, keepdims=True), due / due.sum(axis=1, keepdims=True)


def dd(values, points, metric="euclidean"):
    return stress(*dd_lengths(values, points, metric))


def errors(raw, angles, points, weights=(8, 4, 2)):
    values = min_max(raw)
    three = vv(values, angles), dv(values, angles, points), dd(values, points)
    return (*three, np.dot(three, weights) / sum(weights))


def inside(angles, points):
    """Whether each point is in the anchors' polygon."""
    corners = np.exp(1j * np.sort(angles))
    sides = (points @ [1, 1j])[:, None] - corners
    return ((sides * np.conj(np.roll(corners, -1) - corners)).imag > -1e-9).all(axis=1)


def fit(values, angles, points, step=1e-7):
    """Return the sums of a Fit, with slopes by central differences."""
    anchors = np.column_stack([np.cos(angles), np.sin(angles)])
    shown, due = dv_lengths(values, angles, points)
    ahead, behind = (
        np.array([dv_lengths(values, angles, points + sign * way) for way in step * np.eye(2)])
        for sign in (1, -1)
    )
    shown_by, due_by = np.moveaxis(ahead - behind, 1, 0) / (2 * step)
    excess, (by_x, by_y) = shown - due, shown_by - due_by
    vertices = anchors + (points[:, None] - anchors) * (due / shown)[..., None]
    return (
        (excess**2).sum(axis=1),
        (due**2).sum(axis=1),
        vertices.mean(axis=1) - points,
        np.sum([excess * by_x, excess * by_y], axis=2).T,
        (due * due_by).sum(axis=2).T,
        np.sum([by_x**2, by_x * by_y, by_y**2], axis=2).T,
    )
