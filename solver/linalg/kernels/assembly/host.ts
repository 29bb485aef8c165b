// Panels that do not fit in this memory are kept by the host, and copied in when they are needed.

export declare function readPanel(bank: i32, offset: usize, bytes: usize, to: usize): void;
export declare function writePanel(bank: i32, offset: usize, bytes: usize, from: usize): void;
