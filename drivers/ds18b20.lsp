% Maxim's DS18B20 thermometer, from its datasheet. Wire DQ to any pin, with a resistor of
% 4.7 kilohms from there to 3.3 V, VDD to 3.3 V and GND to ground. Several may share the pin. One
% with VDD wired to ground takes its power from the pin, and works too.
%
%   (ds18b20_read 4)                     gives degrees Celsius, from the only one on pin 4
%   (ds18b20_sensors 4)                  gives their addresses
%   (ds18b20_read 4 "28ff641e0f16034b")  reads one of several
%   (ds18b20_readall 4)                  gives ((address celsius) ...), measured all at once
%   (ds18b20_resolution 4 9)             makes all quicker and coarser, until they lose power
%
% A reading takes 750 ms at 12 bits, and half as long for each bit fewer. Other tasks run meanwhile.

(fluid '(ds18b20_lock))
% Any use of the wire would cut off the power of a sensor that is measuring on it.
(setq ds18b20_lock (mklock))

(de ds18b20_sensors (pin)
  (withlock ds18b20_lock (ds18b20_search pin)))

(de ds18b20_read (pin &optional address)
  (withlock ds18b20_lock
    (let ((address (or address (ds18b20_only_one pin))))
      (ds18b20_measure pin address (ds18b20_bits pin address))
      (ds18b20_celsius pin address))))

(de ds18b20_readall (pin)
  (withlock ds18b20_lock
    (let ((addresses (ds18b20_some pin)))
      (ds18b20_measure pin nil (apply 'max (mapcar addresses (lambda (it) (ds18b20_bits pin it)))))
      (mapcar addresses (lambda (it) (list it (ds18b20_celsius pin it)))))))

(de ds18b20_resolution (pin bits)
  (unless (member bits '(9 10 11 12)) (error "a DS18B20 has a resolution of 9 to 12 bits"))
  (withlock ds18b20_lock
    (dolist (address (ds18b20_some pin) bits)
      % The two limits for its alarm must be written too.
      (let ((pad (ds18b20_scratchpad pin address)))
        (onewirewrite pin address
                      (list 0x4e (getbyte pad 2) (getbyte pad 3) (+ 31 (* 32 (- bits 9)))))))))

% The rest are called with the lock held.

% An address starts with the code of its family.
(de ds18b20_search (pin)
  (filter (onewiresearch pin) (lambda (address) (equal (substring address 0 2) "28"))))

(de ds18b20_some (pin)
  (or (ds18b20_search pin)
      (error (bldmsg (concat "no DS18B20 answers on pin %w. Check its power, its ground, and the "
                             "resistor of 4.7 kilohms from the pin to 3.3 V")
                     pin))))

(de ds18b20_only_one (pin)
  (let ((addresses (ds18b20_some pin)))
    (when (cdr addresses)
      (error (bldmsg "pin %w has several sensors, so give one of %p" pin addresses)))
    (car addresses)))

% Nine bytes: two of temperature, two limits, the resolution, three that are reserved, and a CRC.
(de ds18b20_scratchpad (pin address)
  (let ((pad (onewireread pin address (mkbytes 9) '(0xbe))))
    (cond ((equal (bytes2list pad 4) '(255 255 255 255 255))
           (error (bldmsg "sensor %w does not answer: (ds18b20_sensors %w) lists those that do"
                          address pin)))
          ((zerop (onewirecrc pad)) pad)
          (t (error (bldmsg "the answer of sensor %w is garbled. Check for a loose or long wire"
                            address))))))

(de ds18b20_bits (pin address)
  (+ 9 (logand (rightshift (getbyte (ds18b20_scratchpad pin address) 4) 5) 3)))

% Asked about its supply, a sensor that has none of its own pulls the line low.
(de ds18b20_measure (pin address bits)
  (let ((needs_power (evenp (car (onewireread pin address 1 '(0xb4))))))
    (onewirewrite pin address '(0x44) needs_power)
    (sleep (/ 750.0 (expt 2 (- 12 bits))))))

% It counts sixteenths of a degree. At a lower resolution, the last bits mean nothing.
(de ds18b20_celsius (pin address)
  (let!* ((pad (ds18b20_scratchpad pin address))
          (count (+ (getbyte pad 0) (* 256 (getbyte pad 1))))
          (step (expt 2 (- 3 (logand (rightshift (getbyte pad 4) 5) 3)))))
    % It starts with 85 degrees and a 12 in byte 6. After a true reading of 85, that is 16.
    (when (and (= count 0x550) (= (getbyte pad 6) 12))
      (error (bldmsg "sensor %w lost power while it measured. Check its supply" address)))
    (/ (- count (remainder count step) (if (< count 32768) 0 65536)) 16.0)))
