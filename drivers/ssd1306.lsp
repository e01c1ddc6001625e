% OLED displays with Solomon Systech's SSD1306, on I2C, from its datasheet. Wire SDA to pin 2, SCL
% to pin 3, VCC to 3.3 V and GND to ground.
%
%   (ssd1306_start)             starts one of 128 by 64 pixels. Or (ssd1306_start 32 0x3d)
%   (ssd1306_text 0 0 "Hello")  writes any value, in letters of 6 by 8. A size may follow
%   (ssd1306_pixel 5 20)        lights a pixel. x goes right and y down, from the top left
%   (ssd1306_line 0 63 127 9)   joins two points
%   (ssd1306_box 90 40 30 10)   fills a box, from its top left corner, of a width and height
%   (ssd1306_ink nil)           makes those four darken pixels, until it is given t
%   (ssd1306_clear)             darkens them all
%   (ssd1306_show)              sends the picture. Nothing changes until then
%
% (ssd1306_contrast 40), (ssd1306_invert t) and (ssd1306_power nil) act at once. What falls outside
% the display is left out. Showing 64 rows takes 93 ms, or a quarter of that after (i2cspeed 400000).

(load "drivers/font.lsp")

(fluid '(ssd1306_address ssd1306_height ssd1306_picture ssd1306_lights))
(setq ssd1306_picture nil)

% A message that starts with 0 holds commands, and one that starts with 0x40 holds pixels.
(de ssd1306_send (&rest commands)
  (ssd1306_check)
  (i2cwrite ssd1306_address (cons 0 commands)))

(de ssd1306_check ()
  (unless ssd1306_picture (error "call ssd1306_start first")))

(de ssd1306_start (&optional height address)
  (unless (member height '(nil 32 64)) (error "an SSD1306 display has 32 or 64 rows"))
  (setq ssd1306_height (or height 64)
        ssd1306_address (or address 0x3c)
        ssd1306_lights t
        ssd1306_picture (mkbytes (add1 (* 16 ssd1306_height))))
  (ssd1306_clear)
  (ssd1306_send 0xae                       % Off, until its memory has been cleared
                0x2e                       % No scrolling
                0xd5 0x80                  % The usual clock
                0xa8 (sub1 ssd1306_height) % The last row
                0xd3 0 0x40                % The picture starts at the top
                0xda (if (= ssd1306_height 64) 0x12 0x02) % How the rows are wired
                0xa1 0xc8                  % Upright, with the module's pins at the top
                0x20 0                     % Pixels fill one band of eight rows, and then the next
                0x8d 0x14 0xd9 0xf1        % It makes its own high voltage
                0x81 0x7f                  % Middling contrast
                0xa4 0xa6)                 % It shows its memory, where a 1 is lit
  (ssd1306_show)
  (ssd1306_power t))

(de ssd1306_show ()
  (ssd1306_check)
  (ssd1306_send 0x21 0 127 0x22 0 (sub1 (quotient ssd1306_height 8)))
  (i2cwrite ssd1306_address ssd1306_picture))

(de ssd1306_power (is_on) (ssd1306_send (if is_on 0xaf 0xae)))

(de ssd1306_invert (is_inverted) (ssd1306_send (if is_inverted 0xa7 0xa6)))

% From 0 to 255.
(de ssd1306_contrast (level) (ssd1306_send 0x81 level))

(de ssd1306_ink (lights) (setq ssd1306_lights lights))

% The picture is kept as the message that sends it.
(de ssd1306_clear ()
  (ssd1306_check)
  (setq ssd1306_picture (mkbytes (byteslength ssd1306_picture)))
  (putbyte ssd1306_picture 0 0x40)
  nil)

(de ssd1306_pixel (x y) (ssd1306_box x y 1 1))

(de ssd1306_box (left top width height)
  (ssd1306_check)
  (let ((right (min 128 (round (+ left width))))
        (bottom (min ssd1306_height (round (+ top height)))))
    (do ((y (max 0 (round top)) (add1 y))) ((>= y bottom) nil)
      (do ((x (max 0 (round left)) (add1 x))) ((>= x right) nil)
        (ssd1306_mark x y)))))

% A byte is a column of eight pixels, with the top one in its lowest bit.
(de ssd1306_mark (x y)
  (let!* ((place (+ 1 x (* 128 (rightshift y 3))))
          (bit (leftshift 1 (logand y 7)))
          (others (logand (getbyte ssd1306_picture place) (lognot bit))))
    (putbyte ssd1306_picture place (if ssd1306_lights (logor others bit) others))))

(de ssd1306_line (x y end_x end_y)
  (let ((steps (max 1 (ceiling (abs (- end_x x))) (ceiling (abs (- end_y y))))))
    (dotimes (n (add1 steps))
      (ssd1306_pixel (round (+ x (/ (* n (- end_x x)) (float steps))))
                     (round (+ y (/ (* n (- end_y y)) (float steps))))))))

(de ssd1306_text (left top value &optional size)
  (let ((size (or size 1)) (x left) (y top) (text (tostring value)))
    (dotimes (n (stringlength text))
      (let ((letter (substring text n (add1 n))))
        (cond ((eq (intern letter) !$eol!$) (setq x left y (+ y (* 8 size))))
              (t (dolist (dot (font_dots letter))
                   (ssd1306_box (+ x (* size (car dot))) (+ y (* size (cdr dot))) size size))
                 (setq x (+ x (* 6 size)))))))))
