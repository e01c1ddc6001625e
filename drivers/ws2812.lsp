% Strips and rings of WS2812 and WS2812B LEDs ("NeoPixels"), from Worldsemi's datasheet. Wire DIN
% to pin 10, and join the grounds. The LEDs need 5 V, and up to 60 mA each. If the first one
% flickers, put a level shifter, such as a 74AHCT125, in the data line.
%
%   (ws2812_start 30)          says how many LEDs there are, up to 1500, and darkens them
%   (ws2812_set 0 255 128 0)   gives one a red, green and blue, from 0 to 255
%   (ws2812_get 0)             gives them back as a list
%   (ws2812_fill 0 0 40)       sets them all
%   (ws2812_brightness 0.25)   dims all that is shown, from 0 to 1
%   (ws2812_show)              sends the colours. Nothing changes until then
%
% Each bit is a pulse, which is long for a 1. SPI makes the pulses: at 6.4 MHz a byte lasts for the
% 1.25 microseconds of one bit. Every byte ends low, so a pause between two does no harm. The strip
% ignores chip selects, so no other device can share the SPI bus.

(fluid '(ws2812_colours ws2812_signal ws2812_level))
(setq ws2812_colours nil ws2812_signal nil ws2812_level 1)

% The signal has a low byte in front. The 300 microseconds of low that end it make the LEDs change.
(de ws2812_start (count)
  (unless (and (fixp count) (<= 1 count) (<= count 1500))
    (error "ws2812_start needs a count of LEDs from 1 to 1500"))
  (setq ws2812_colours (mkbytes (* 3 count))
        ws2812_signal (mkbytes (+ 1 (* 24 count) 240)))
  (ws2812_show)
  count)

(de ws2812_count ()
  (unless ws2812_colours (error "call ws2812_start first, with the number of LEDs"))
  (quotient (byteslength ws2812_colours) 3))

% Where an LED's colours are. It takes them in the order green, red, blue.
(de ws2812_place (index)
  (unless (and (fixp index) (<= 0 index) (< index (ws2812_count)))
    (error (bldmsg "the LEDs are numbered from 0 to %w, not %p" (sub1 (ws2812_count)) index)))
  (* 3 index))

(de ws2812_set (index red green blue)
  (let ((place (ws2812_place index))
        (colours (list2bytes (list green red blue))))
    (dotimes (n 3) (putbyte ws2812_colours (+ place n) (getbyte colours n)))))

(de ws2812_get (index)
  (let ((place (ws2812_place index)))
    (list (getbyte ws2812_colours (+ place 1))
          (getbyte ws2812_colours place)
          (getbyte ws2812_colours (+ place 2)))))

(de ws2812_fill (red green blue)
  (dotimes (index (ws2812_count)) (ws2812_set index red green blue)))

(de ws2812_brightness (level)
  (unless (and (numberp level) (<= 0 level) (<= level 1))
    (error "the brightness goes from 0 to 1"))
  (setq ws2812_level level))

% The top bit goes first. The line is high for 0.31 microseconds for a 0, and 0.78 for a 1.
(de ws2812_show ()
  (dotimes (place (* 3 (ws2812_count)))
    (let ((byte (round (* ws2812_level (getbyte ws2812_colours place)))))
      (dotimes (bit 8)
        (putbyte ws2812_signal (+ 1 (* 8 place) bit)
                 (if (zerop (logand byte (rightshift 128 bit))) 0xc0 0xf8)))))
  (spi 0 ws2812_signal 6400000)
  nil)
