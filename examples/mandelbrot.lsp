% The Mandelbrot set. For each point c of the complex plane, start from 0 and keep squaring and
% adding c. The set, in black, is the points that never escape. The rest are coloured by how soon
% they do.

% The steps that the point X + iY takes to escape, or nil if it has not after LIMIT.
(de escape_time (x y limit)
  (let ((re 0.0) (im 0.0) (re2 0.0) (im2 0.0) (steps 0))
    (while (and (< steps limit) (< (+ re2 im2) 4.0))
      (setq im (+ (* 2.0 re im) y)
            re (+ (- re2 im2) x)
            re2 (* re re)
            im2 (* im im)
            steps (add1 steps)))
    (and (< steps limit) steps)))

(de escape_shade (steps lag)
  (fix (- 128 (* 127 (cos (* (sqrt steps) lag))))))

(de escape_colour (steps)
  (if steps
      (list (escape_shade steps 0.45) (escape_shade steps 0.6) (escape_shade steps 0.95))
      'black))

% One row of squares. Those side by side that have the same colour are drawn as one rectangle.
(de escape_row (x y scale limit down grain edge)
  (let ((start (minus edge))
        (steps nil))
    (do ((across start (+ across grain))) ((> start edge))
      (let ((next (escape_time (+ x (* across scale)) (+ y (* down scale)) limit)))
        (when (or (neq next steps) (> across edge))
          (pencolor (escape_colour steps))
          (move (/ (+ start across) 2.0) down)
          (fillrectangle (- across start) grain)
          (setq start across steps next))))))

% The plane round X + iY, with WIDTH of it to 480 units, in squares of GRAIN units.
(de mandelbrot (x y width limit grain)
  (screenmode 480 400 'fine)
  (hideturtle)
  (let ((edge (add1 (/ (car (screensize)) 2)))
        (top (add1 (/ (cadr (screensize)) 2))))
    (do ((down top (- down grain))) ((< down (minus top)))
      (escape_row x y (/ width 480.0) limit down grain edge))))

(mandelbrot -0.7 0 3 40 1)
(printc "Try (mandelbrot -0.745 0.115 0.02 300 1), which takes longer.")
