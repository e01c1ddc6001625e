% Drawing on a sprite. The rest of sprites is in Rust.

%% (drawon sprite form...)
%% Runs the forms with all their drawing going to the sprite, and gives the sprite. They have a
%% pen of their own, which starts at its centre. The colour transparent rubs out.
%% (spritepixel (drawon (blanksprite 9 9) (pencolor 'red) (fillcircle 4)) 0 0) => (255 0 0)
(dm drawon (form)
  (operands form 1 nil)
  (let ((sprite (temporary))
        (others (temporary)))
    `(let ((,sprite ,(cadr form))
           (,others (canvases_open)))
       (unwind!-protect (progn (open_canvas ,sprite) ,@(cddr form) ,sprite)
         (close_canvas ,sprite ,others)))))
