;;; The kernel's streams that go both ways through a port, such as those of openserial. They take
;;; characters and bytes alike.

(defun serve-port (stream request argument)
  (case request
    (:listen (> (port-waiting stream) 0))
    (:clear-input (clear-port stream))
    (:is-interactive t)
    (:read-byte (let ((byte (|readbyte| stream))) (and (integerp byte) byte)))
    (:write-byte (|writebyte| argument stream))
    (:external-format :utf-8)
    (t (serve-by-default stream request argument))))
