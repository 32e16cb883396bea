import './build.ts';

await import('../demo/main.ts');
