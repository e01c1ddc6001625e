% The dragon curve: fold a strip of paper in half again and again, then open every fold
% to a right angle.

% Draws the strip from the pen's position. SIDE, 1 or -1, is the way that its middle fold turns.
(de dragon_strip (folds side stride)
  (cond
    ((zerop folds) (draw stride))
    (t (dragon_strip (sub1 folds) 1 stride)
       (turn (times side 90))
       (dragon_strip (sub1 folds) -1 stride))))

(clearscreen)
(home)
(dragon_strip 10 1 5)
