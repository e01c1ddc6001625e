% Bosch's BME280 sensor of temperature, pressure and humidity, from its datasheet. Wire SDA to
% pin 2, SCL to pin 3, VIN to 3.3 V and GND to ground.
%
%   (bme280_read)         gives (celsius hectopascals percent)
%   (bme280_read 0x77)    the same, from one of two sensors
%
% A BMP280, which is often sold in its place, works too, and gives nil for the humidity.

(de bme280_read (&optional address)
  (let!* ((address (or address (bme280_find)))
          (has_humidity (bme280_has_humidity address))
          (raw (bme280_measure address has_humidity))
          (trim (i2cread address (mkbytes 26) '(0x88)))
          (fine (bme280_fine_temperature (bme280_20_bits raw 3) trim)))
    (list (/ fine 5120.0)
          (/ (bme280_pascals (bme280_20_bits raw 0) fine trim) 100.0)
          (and has_humidity
               (bme280_humidity (+ (* 256 (getbyte raw 6)) (getbyte raw 7)) fine
                                (getbyte trim 25) (i2cread address (mkbytes 7) '(0xe1)))))))

% Its SDO pin chooses between two addresses. If neither answers, the error is about the first.
(de bme280_find ()
  (cond ((errorset '(i2cread 0x76 1) nil nil) 0x76)
        ((errorset '(i2cread 0x77 1) nil nil) 0x77)
        (t 0x76)))

(de bme280_register (address number)
  (car (i2cread address 1 (list number))))

(de bme280_has_humidity (address)
  (let ((identity (bme280_register address 0xd0)))
    (cond ((= identity 0x60) t)
          ((member identity '(0x56 0x57 0x58)) nil)
          (t (error (bldmsg "the device at address %w is not a BME280: its identity is %w, not 96"
                            address identity))))))

% Takes one sample of each in "forced mode", which takes up to 9.3 ms. The sensor then sleeps, and
% so does not warm itself. Gives the eight bytes of the results.
(de bme280_measure (address has_humidity)
  % The setting for humidity takes effect at the write that follows it.
  (when has_humidity (i2cwrite address '(0xf2 0x01)))
  (i2cwrite address '(0xf5 0x00 0xf4 0x25))
  (dotimes (try 10 (error "the BME280 does not finish measuring: check its power"))
    (sleep 10)
    (when (zerop (logand (bme280_register address 0xf3) 0x08))
      (return (i2cread address (mkbytes 8) '(0xf7))))))

(de bme280_20_bits (bytes index)
  (+ (* 4096 (getbyte bytes index))
     (* 16 (getbyte bytes (+ index 1)))
     (rightshift (getbyte bytes (+ index 2)) 4)))

% Each sensor has its own "trimming parameters", most of them of 16 bits, low byte first.

(de bme280_unsigned (bytes index)
  (+ (getbyte bytes index) (* 256 (getbyte bytes (+ index 1)))))

(de bme280_signed (bytes index)
  (+ (getbyte bytes index) (* 256 (bme280_signed_byte bytes (+ index 1)))))

(de bme280_signed_byte (bytes index)
  (let ((byte (getbyte bytes index)))
    (if (< byte 128) byte (- byte 256))))

% The rest are the datasheet's formulae for floating point, and use its names for the parameters.

% In 5120ths of a degree. The other two readings depend on it.
(de bme280_fine_temperature (raw trim)
  (let ((rise (- (/ raw 16384.0) (/ (bme280_unsigned trim 0) 1024.0)))
        (t2 (bme280_signed trim 2))
        (t3 (bme280_signed trim 4)))
    (+ (* rise t2) (/ (* rise rise t3) 64.0))))

% p1 is at index 6, and the others follow it.
(de bme280_p (trim number)
  (bme280_signed trim (+ 4 (* 2 number))))

(de bme280_pascals (raw fine trim)
  (let!* ((warmth (- (/ fine 2.0) 64000.0))
          (offset (+ (/ (* warmth warmth (bme280_p trim 6)) 131072.0)
                     (/ (* warmth (bme280_p trim 5)) 2.0)
                     (* 65536.0 (bme280_p trim 4))))
          (drift (/ (+ (/ (* warmth warmth (bme280_p trim 3)) 524288.0)
                       (* warmth (bme280_p trim 2)))
                    524288.0))
          (scale (* (+ 1.0 (/ drift 32768.0)) (bme280_unsigned trim 6))))
    (when (zerop scale) (error "the BME280 has no calibration: switch it off and on again"))
    (let ((rough (/ (* 6250.0 (- 1048576.0 raw (/ offset 4096.0))) scale)))
      (+ rough
         (/ (+ (/ (* rough rough (bme280_p trim 9)) 2147483648.0)
               (/ (* rough (bme280_p trim 8)) 32768.0)
               (bme280_p trim 7))
            16.0)))))

% h4 and h5 have twelve bits each, and share a byte.
(de bme280_humidity (raw fine h1 trim)
  (let!* ((h2 (bme280_signed trim 0))
          (h3 (getbyte trim 2))
          (h4 (+ (* 16 (bme280_signed_byte trim 3)) (logand (getbyte trim 4) 15)))
          (h5 (+ (* 16 (bme280_signed_byte trim 5)) (rightshift (getbyte trim 4) 4)))
          (h6 (bme280_signed_byte trim 6))
          (warmth (- fine 76800.0))
          (drift (* (/ h6 67108864.0) warmth (+ 1.0 (* (/ h3 67108864.0) warmth))))
          (rough (* (- raw (* 64.0 h4) (* (/ h5 16384.0) warmth)) (/ h2 65536.0) (+ 1.0 drift))))
    (max 0.0 (min 100.0 (* rough (- 1.0 (/ (* h1 rough) 524288.0)))))))
