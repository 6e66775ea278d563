// Between a picture's plane (y up) and its stage's pixels (y down).
"use strict";

ud.Camera = class Camera {
  constructor(x, y, scaleX, scaleY) {
    Object.assign(this, { x, y, scaleX, scaleY }); // x and y are at the top left corner
  }

  // The camera that shows `box` within the padding; with equal units unless `stretched`.
  static showing([left, right, bottom, top], width, height, padding, stretched = false) {
    const roomX = Math.max(width - padding[0] - padding[1], 10);
    const roomY = Math.max(height - padding[2] - padding[3], 10);
    let [scaleX, scaleY] = [roomX / (right - left || 1), roomY / (top - bottom || 1)];
    if (!stretched) scaleX = scaleY = Math.min(scaleX, scaleY);
    return new Camera(
      (left + right) / 2 - (padding[0] + roomX / 2) / scaleX,
      (bottom + top) / 2 + (padding[3] + roomY / 2) / scaleY,
      scaleX,
      scaleY,
    );
  }

  toPixels(x, y) {
    return [(x - this.x) * this.scaleX, (this.y - y) * this.scaleY];
  }

  toPlane(px, py) {
    return [this.x + px / this.scaleX, this.y - py / this.scaleY];
  }

  box(width, height, padding = [0, 0, 0, 0]) {
    const [left, top] = this.toPlane(padding[0], padding[3]);
    const [right, bottom] = this.toPlane(width - padding[1], height - padding[2]);
    return [left, right, bottom, top];
  }

  moved(dx, dy) {
    return new Camera(...this.toPlane(-dx, -dy), this.scaleX, this.scaleY);
  }

  zoomed(factor, px, py) {
    const scale = Math.min(Math.max(this.scaleX * factor, 1), 50_000);
    const [x, y] = this.toPlane(px, py);
    return new Camera(x - px / scale, y + py / scale, scale, scale);
  }
};
